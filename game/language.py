"""Translation. English text in the code is the key; `assets/translations/<language>/*.json` holds the rest."""

import json
import locale
import os
from collections.abc import Mapping
from functools import cache

import assets
from decoder import classes
from decoder.messages import Message

LANGUAGES = {"en": "English", "es": "Español"}
_CLASS_LABELS = {
    classes.LEFT_HAND: Message("Left hand"),
    classes.RIGHT_HAND: Message("Right hand"),
    classes.FEET: Message("Feet"),
    classes.JAW: Message("Jaw"),
    classes.BOTH_HANDS: Message("Both hands"),
    classes.HAND_OPEN: Message("Open hand"),
    classes.HAND_CLOSE: Message("Close hand"),
    classes.REST: Message("Rest"),
}
_language = "en"


def system_language() -> str:
    """The system's language if Mindlane speaks it, else English."""
    variables = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = (next(filter(None, variables), None) or locale.getlocale()[0] or "").lower()
    return "es" if name.startswith(("es", "spanish")) and not name.startswith("estonian") else "en"


def set_language(code: str) -> None:
    global _language
    _language = code if code in LANGUAGES else "en"


def language() -> str:
    return _language


@cache
def catalogue(code: str) -> dict[str, str]:
    files = sorted((assets.FOLDER / "translations" / code).glob("*.json"))
    return {key: text for file in files for key, text in json.loads(file.read_text(encoding="utf-8")).items()}


def tr(text: str | Message, /, **values: object) -> str:
    """`text` in the current language, with its values filled in. Values that are messages are translated too."""
    if isinstance(text, Message):
        return tr(text.template, **text.values)
    template = catalogue(_language).get(text, text)
    if not values:
        return template
    return template.format(**{key: tr(item) if isinstance(item, Message) else item for key, item in values.items()})


def pick(texts: Mapping[str, str]) -> str:
    """From a YAML file's text by language: the current language, else English, else the first."""
    return texts.get(_language) or texts.get("en") or next(iter(texts.values()), "")


def class_label(name: str) -> str:
    return tr(_CLASS_LABELS[name]) if name in _CLASS_LABELS else name.replace("_", " ").capitalize()
