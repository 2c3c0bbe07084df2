"""GDF 1 and 2, through MNE, which needs a whole file and takes a missing unit for volts."""

import struct
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from decoder.formats import limits
from decoder.formats.draft import CUT_SHORT, Draft, library_reading
from decoder.formats.hints import Hints, stated_microvolts
from decoder.formats.through_mne import draft_of
from decoder.messages import Message, UserError

_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 8, 8: 8, 16: 4, 17: 8}
_UNIT_CODES_UV = {4256: 1e6, 4274: 1e3, 4275: 1.0, 4276: 1e-3}
_NO_EVENTS = bytes([1, 0, 0, 0, 0, 0, 0, 0])


def read_gdf(path: Path, hints: Hints) -> Draft:
    import mne

    content = bytearray(path.read_bytes())
    with library_reading("GDF"), TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        version, (count,) = float(content[4:8]), struct.unpack_from("<H", content, 252)
        limits.check_shape(count)
        scales_uv = _take_units(content, count, version)
        found = _mend(content, count, version)
        mended = Path(folder) / "mended.gdf"  # MNE fails on the events of a file in memory
        mended.write_bytes(content)
        raw = mne.io.read_raw_gdf(mended, verbose="error")
        draft = draft_of("GDF", raw, hints, scales_uv)
    return replace(draft, warnings=(*found, *draft.warnings))


def _take_units(content: bytearray, count: int, version: float) -> list[float | None]:
    """Each signal's unit, which is then blanked, so that MNE leaves the values as they are."""
    start, width = 256 + 96 * count, 8 if version < 1.9 else 6
    texts = [
        content[at : at + width].decode("latin-1").strip("\0 ") for at in range(start, start + width * count, width)
    ]
    codes = struct.unpack_from(f"<{count}H", content, start + 6 * count) if width == 6 else (0,) * count
    content[start : start + 8 * count] = bytes(8 * count)
    return [_UNIT_CODES_UV.get(code) or stated_microvolts(text) for code, text in zip(codes, texts, strict=True)]


def _mend(content: bytearray, count: int, version: float) -> list[Message]:
    """Drop the optional third header, and end the file on whole records and a whole event table."""
    header = 256 * (count + 1)
    if version >= 1.9:
        del content[header : 256 * struct.unpack_from("<H", content, 184)[0]]
        struct.pack_into("<H", content, 184, count + 1)
    layout = struct.unpack_from(f"<{2 * count}I", content, 256 + 216 * count)
    if any(kind not in _TYPE_BYTES for kind in layout[count:]):
        raise UserError("It stores a type of number that cannot be read. Export it as EDF or BDF.")
    record = sum(samples * _TYPE_BYTES[kind] for samples, kind in zip(layout[:count], layout[count:], strict=True))
    (declared,), held = struct.unpack_from("<q", content, 236), (len(content) - header) // record
    records = declared if 0 <= declared <= held else held
    if records < 1:
        raise UserError("It holds no whole record of samples. Check that the recording was started, or copy it again.")
    limits.check_shape(count, records * max(layout[:count]))
    end = header + records * record
    if records == declared and _is_whole(content[end:], version):
        content += b"" if len(content) > end else _NO_EVENTS
        return []
    struct.pack_into("<q", content, 236, records)
    content[end:] = _NO_EVENTS
    return [CUT_SHORT, Message("GDF keeps its events at the end of the file, so they are lost.")]


def _is_whole(table: bytearray, version: float) -> bool:
    events = int.from_bytes(table[4:8] if version < 1.94 else table[1:4], "little")
    return not table or len(table) >= 8 + events * (12 if table[0] == 3 else 6)
