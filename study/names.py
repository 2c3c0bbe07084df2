"""Subjects' IDs, and the folder names made from them."""

import hashlib
import re
import unicodedata

from decoder.messages import UserError

MAX_ID_LENGTH = 64


def tidy(typed: str) -> str:
    return " ".join(unicodedata.normalize("NFC", typed).split())


def subject_id(typed: str) -> str:
    """The ID as it is stored. Letter case and accents count; how an accent is encoded and stray spaces do not."""
    name = tidy(typed)
    if not name or len(name) > MAX_ID_LENGTH or not name.isprintable():
        raise UserError("A subject's ID needs 1 to {n} visible characters. Type one such as P01.", n=MAX_ID_LENGTH)
    return name


def likeness(name: str) -> str:
    """The same for IDs that differ only in letter case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def folder_name(name: str) -> str:
    """Lower-case ASCII letters and digits, valid on every file system and in BIDS. The digest keeps IDs apart."""
    return re.sub("[^a-z0-9]", "", likeness(name))[:16] + "x" + hashlib.sha256(name.encode()).hexdigest()[:12]
