"""Checks a MATLAB file's structure. SciPy's reader trusts it, and a damaged one can crash the process."""

import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

from decoder.formats import limits
from decoder.messages import UserError

_MATRIX, _COMPRESSED = 14, 15
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _SPARSE, _OPAQUE = 1, 2, 3, 5, 17
# How many plain elements a matrix of each class starts with. Numbers and text have flags, shape, name and values.
_PLAIN_ELEMENTS = {_CELL: 3, _STRUCT: 5, _OBJECT: 6, _SPARSE: 6, 16: 3, _OPAQUE: 4}
_COMPLEX = 0x800
_MOST_DEPTH = 40


def check_matlab(path: Path) -> None:
    content = memoryview(path.read_bytes())
    if content[:10] == b"MATLAB 7.3":
        raise UserError("It is in MATLAB's version 7.3 format. Save it from EEGLAB as version 7, or as EDF.")
    order, unpacked = "<" if content[126:128] == b"IM" else ">", 0
    for kind, body in _elements(content[128:], order):
        matrices = [(kind, body)]
        if kind == _COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, limits.MAX_FILE_BYTES + 1)
            limits.check_bytes(unpacked := unpacked + len(inflated))
            matrices = list(_elements(memoryview(inflated), order))
        for inner_kind, matrix in matrices:
            _require(inner_kind == _MATRIX)
            _check_matrix(matrix, order, 0)


def _elements(content: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        start, end = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:  # up to four bytes share a word with their tag
            kind, size, start, end = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        _require(start + size <= min(end, len(content)))
        yield kind, content[start : start + size]
        at = end


def _check_matrix(content: memoryview, order: str, depth: int) -> None:
    if not (parts := list(_elements(content, order))):
        return
    _require(len(parts) > 2 and len(parts[0][1]) == 8 and depth < _MOST_DEPTH)
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    kind = flags & 0xFF
    plain = _PLAIN_ELEMENTS.get(kind, 4) + bool(flags & _COMPLEX)
    _require(len(parts) >= plain and all(part[0] in _NUMBERS for part in parts[:plain]))
    if kind not in (_SPARSE, _OPAQUE):
        shape = struct.unpack(f"{order}{len(parts[1][1]) // 4}I", parts[1][1])
        _require(len(shape) > 1 and math.prod(shape) <= len(content))
    for part_kind, part in parts[plain:]:
        _require(part_kind == _MATRIX)
        _check_matrix(part, order, depth + 1)


def _require(sound: bool) -> None:
    if not sound:
        raise UserError("It is damaged or cut short, and a MATLAB file can only be read whole. Copy it again.")
