"""The settings screen. Every change is applied and saved at once."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import pygame

from decoder.classes import LEFT_HAND
from decoder.feed import Origin
from game.engine import theme
from game.engine.text import write
from game.engine.widgets.button import Button, Look
from game.engine.widgets.selector import Selector
from game.language import LANGUAGES, class_label, percent, tr
from game.rig import ImitatedRig
from game.settings import DEFAULT_KEYS
from scenes.keys import RESERVED, key_label
from scenes.outputs import OutputsScene
from scenes.player import Player
from scenes.scene import CONTENT, Page, columns, rows

if TYPE_CHECKING:
    from scenes.app import App

GENERAL, KEYBOARD = columns(CONTENT, 2, 48)


def _selector(app: "App", box: pygame.Rect, label: str, field: str, options: Mapping[Any, str]) -> Selector[Any]:
    def change(value: object) -> None:
        setattr(app.settings, field, value)
        app.save_settings()
        if field == "volume":
            app.sounds.hit(LEFT_HAND)
        app.scene.rebuild(keep_focus=True)

    return Selector(box, label, options, getattr(app.settings, field), change)


def _switch() -> dict[bool, str]:
    return {False: tr("Off"), True: tr("On")}


def play_selectors(app: "App", boxes: Sequence[pygame.Rect]) -> list[Selector[Any]]:
    """The three settings that the pause card offers too."""
    return [
        _selector(app, boxes[0], tr("Volume"), "volume", {step / 10: percent(step / 10) for step in range(11)}),
        _selector(app, boxes[1], tr("Cue picture"), "cue_panel", _switch()),
        _selector(app, boxes[2], tr("Reduced motion"), "reduced_motion", _switch()),
    ]


class SettingsScene(Page):
    def __init__(self, app: "App", player: Player | None = None) -> None:
        super().__init__(app)
        self._player = player
        self._awaited: str | None = None  # the class whose new key is about to be pressed

    def title(self) -> str:
        return tr("Settings")

    def subtitle(self) -> str:
        if self._awaited:
            return tr("Press the new key for {name}, or Esc to keep the old one.", name=class_label(self._awaited))
        return tr("Changes are saved as you make them.")

    def build(self) -> None:
        app, left, right = self.app, rows(GENERAL.move(0, 44), 7, 52), rows(KEYBOARD.move(0, 44), 7, 52)
        self.form.add(_selector(app, left[0], tr("Language"), "language", {"system": tr("As the system"), **LANGUAGES}))
        self.form.add(_selector(app, left[1], tr("Full screen"), "full_screen", _switch()))
        for selector in play_selectors(app, left[2:]):
            self.form.add(selector)
        self.form.add(_selector(app, left[5], tr("Learn between runs"), "learn_while_playing", _switch()))
        self.form.add(Button(left[6], tr("Robot hand and other outputs"), lambda: app.push(OutputsScene(app))))
        for box, name in zip(right, DEFAULT_KEYS, strict=False):
            awaited = name == self._awaited
            text = tr("Press a key") if awaited else key_label(app.settings.keys_for(tuple(DEFAULT_KEYS))[name])
            look = Look.CHOSEN if awaited else Look.PLAIN
            self.form.add(Button(columns(box, 2, 0)[1], text, partial(self._await_key, name), look))
        errors = {step / 10: percent(step / 10) for step in range(8)}
        delays = {step / 2: tr("{time:.1f} s", time=step / 2) for step in range(5)}
        self.form.add(_selector(app, right[5], tr("Pretend errors"), "keyboard_error", errors))
        self.form.add(_selector(app, right[6], tr("Pretend delay"), "keyboard_delay_s", delays))
        self.add_back()

    def paint(self, surface: pygame.Surface) -> None:
        write(surface, tr("General"), GENERAL.move_to(height=32), bold=True)
        write(surface, tr("Keyboard play"), KEYBOARD.move_to(height=32), bold=True)
        for box, name in zip(rows(KEYBOARD.move(0, 44), 5, 52), DEFAULT_KEYS, strict=True):
            write(surface, class_label(name), (box.left + 2 * theme.GAP, box.top, 240, box.height), 18, middle=True)

    def event(self, event: pygame.Event) -> None:
        if self._awaited is None or event.type != pygame.KEYDOWN:
            return super().event(event)
        key = pygame.key.name(event.key)
        if key and key not in RESERVED:
            keys = self.app.settings.keys_for(tuple(DEFAULT_KEYS))
            swapped = {name: keys[self._awaited] if old == key else old for name, old in keys.items()}
            self.app.settings.keys = swapped | {self._awaited: key}
            self.app.save_settings()
        elif key != "escape":
            self.app.toast(tr("The game needs that key. Choose another."))
        self._await_key(None)

    def close(self) -> None:
        rig = self._player.rig if self._player else None
        if isinstance(rig, ImitatedRig) and rig.origin is Origin.KEYBOARD:
            rig.accuracy, rig.delay_s = 1 - self.app.settings.keyboard_error, self.app.settings.keyboard_delay_s

    def _await_key(self, name: str | None) -> None:
        self._awaited = name
        self.rebuild(keep_focus=True)
