"""Checks that whatever a test draws would fit its box in English and in Spanish.

Each text that `tr` or `pick` returns is remembered with its Spanish twin. When `write` lays text out, the twin is
laid out in the same box, so a test in one language checks both.
"""

import importlib
import pkgutil
import re
from functools import cache
from numbers import Real

import pygame

import game.engine.widgets
import scenes
from decoder.messages import Message
from game import language
from game.engine import text, theme

LEAST_SHARE = 0.8  # of the size that was asked for
LONGEST_TYPED = 36  # characters. Longer names, paths and notes of the user's own may shrink or be cut

_fit = cache(text.fit)


@cache
def drawing_modules():
    found = [
        each.name for top in (scenes, game.engine) for each in pkgutil.walk_packages(top.__path__, top.__name__ + ".")
    ]
    return [language, *map(importlib.import_module, found)]


class Fitting:
    """`misfits` describes each text that was cut or shrank too far. `drawn` holds every text that was checked."""

    def __init__(self, monkeypatch):
        self.misfits, self.drawn = set(), set()
        self._twins = {}  # None for text that holds something long of the user's own
        self._seen = set()
        self._real = {}
        for home, name in ((language, "translate"), (language, "pick"), (text, "write"), (text, "width_of")):
            self._real[name] = real = getattr(home, name)
            for module in drawing_modules():
                if getattr(module, name, None) is real:
                    monkeypatch.setattr(module, name, getattr(self, f"_{name}"))

    def spanish(self, shown):
        """The twin of a text, which may be put together from several. None if it is not ours to fit."""
        if shown in self._twins:
            return self._twins[shown]
        parts = sorted((part for part in list(self._twins) if part and part in shown), key=len, reverse=True)
        pieces = re.split(rf"(?<!\w)({'|'.join(map(re.escape, parts))})(?!\w)", shown) if parts else [shown]
        if sum(map(len, pieces[::2])) > LONGEST_TYPED:
            return None
        pieces[1::2] = [self._twins[piece] for piece in pieces[1::2]]
        return None if None in pieces else "".join(pieces)

    def _translate(self, message, code):
        shown = self._real["translate"](message, code)
        if code == language.language() and message.template:
            typed = {key: item for key, item in message.values.items() if not isinstance(item, Message | Real)}
            twins = {key: self.spanish(str(item)) for key, item in typed.items()}
            inner = (self._translate(item, code) for item in message.values.values() if isinstance(item, Message))
            ours = None not in (*twins.values(), *map(self.spanish, inner))
            twin = Message(message.template, **message.values | twins)
            self._twins[shown] = self._real["translate"](twin, "es") if ours else None
        return shown

    def _pick(self, texts):
        shown = self._real["pick"](texts)
        self._twins[shown] = texts.get("es")
        return shown

    def _width_of(self, shown, size, bold=False):
        """A box that grows with its text is made for the wider of the two."""
        return max(self._real["width_of"](each, size, bold) for each in (shown, self.spanish(shown) or ""))

    def _write(self, surface, shown, box, size=theme.BODY, *colour, bold=False, **placing):
        room = pygame.Rect(box).size
        if (shown, room, size, bold) not in self._seen:
            self._seen.add((shown, room, size, bold))
            self._check(shown, room, size, bold)
        return self._real["write"](surface, shown, box, size, *colour, bold=bold, **placing)

    def _check(self, shown, room, size, bold):
        twin = self.spanish(shown)
        typed = twin == shown and shown not in self._twins and re.search(r"[^\W\d]{2}", shown)
        for each in () if twin is None or typed else {shown, twin}:
            self.drawn.add(each)
            fitted, _, cut = _fit(each, room, size, bold)
            if cut or fitted < LEAST_SHARE * size:
                self.misfits.add(f"{each!r} {'is cut' if cut else f'shrinks from {size} to {fitted}'} in {room}")
