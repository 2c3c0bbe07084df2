"""From a file's markers to cues named by class."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from decoder.classes import BOTH_HANDS, FEET, KNOWN, LEFT_HAND, REST, RIGHT_HAND, class_name
from decoder.messages import Message
from decoder.recording import Event

_PHYSIONET = re.compile(r"S\d{3}R(0[1-9]|1[0-4])(?!\d)", re.IGNORECASE)
_SPELLINGS = {name.replace("_", ""): name for name in KNOWN}


def name_cues(events: Iterable[Event], file_name: str, given: Mapping[str, str]) -> tuple[list[Event], list[Message]]:
    codes = {}
    if run := _PHYSIONET.search(file_name):
        pair = (LEFT_HAND, RIGHT_HAND) if int(run[1]) % 4 in (3, 0) else (BOTH_HANDS, FEET)
        codes = {"t0": "eyes_closed" if int(run[1]) == 2 else REST, "t1": pair[0], "t2": pair[1]}
    codes |= {class_name(marker): class_name(name) for marker, name in given.items()}
    keys = [(event, class_name(event.name)) for event in events]
    return [replace(e, name=codes.get(key) or _SPELLINGS.get(key.replace("_", ""), e.name)) for e, key in keys], []
