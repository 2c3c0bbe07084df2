"""The one card that the player looks at: the cue, what came of the last command, and one meter."""

import math
from collections.abc import Mapping

import pygame

from decoder.classes import REST
from decoder.messages import Message
from decoder.realtime.decision import Hold, Pace
from game.engine import art, text, theme
from game.engine.motion import approach, clamp, ease, lerp
from game.language import class_label, tr
from game.rules.course import Action
from game.rules.snapshot import Snapshot
from scenes.hud.bars import Bars
from scenes.hud.cue import draw_cue, icon, prepare_cue
from scenes.hud.key_cap import key_cap
from scenes.stages.base import blit_faded
from scenes.stages.pull import Pull

HEIGHT = 168
PANEL = (192, 152)
ASK_PX, BARS_PX = 328, 236
ICON_PX = 52
FEEDBACK_S = 1.1
CROSSFADE_S = 0.25
STIRRING = 0.25  # above this pull the world is moving, so the card does not say that the player rests
EYES_CLOSED_S = 2.0  # a shorter burst of alpha often comes with open eyes, and is not worth a warning
TEMPO = (0.7, 1.7)  # the speed of the cue's animation, with no pull and with a full one

_PURPOSES = {
    Action.REACH: Message("To reach the hair dryer"),
    Action.LIFT: Message("To lift the hair dryer"),
    Action.CARRY: Message("To carry it to its outline"),
    Action.RELEASE: Message("To let it go"),
    Action.DRIVE: Message("To drive on"),
    Action.LEFT: Message("To steer left"),
    Action.RIGHT: Message("To steer right"),
    Action.CLOSE: Message("To pick it up"),
    Action.HOLD: Message("To carry it steadily"),
    Action.OPEN: Message("To let it go"),
    Action.CLIMB: Message("To climb the hill"),
    Action.LIGHTS: Message("To light the tunnel"),
    Action.STRAIGHT: Message("To keep your speed"),
}
_HOLDS = {
    Hold.REST: Message("Resting: no hurry"),
    Hold.BLINK: Message("Waiting out a blink"),
    Hold.MUSCLE: Message("Muscle noise: relax"),
    Hold.SIGNAL: Message("Waiting for a signal"),
    Hold.EYES_CLOSED: Message("Eyes closed? Open them"),
    Hold.UNFAMILIAR: Message("Odd signal: check the headset"),
}


class Console:
    """The card is centred on the canvas, with its upper edge at `top`."""

    def __init__(self, first: Snapshot, top: int) -> None:
        self._top = top
        self._now = first
        self._bars, self._pull = Bars(first), Pull(first)
        self._trophy = art.picture("trophy", (128, 128))
        self._shown: str | None = first.course.cue
        self._shown_s, self._played_s, self._still = 0.0, 0.0, False
        self._leaving: tuple[str, float | None] | None = None  # the cue before, and where its picture stopped
        self._command_s = math.inf  # since the last command
        self._fresh = 0.0  # how much its note shows: eased, so that quick commands do not make it blink
        self._hold: Hold | None = None
        self._hold_share = 0.0  # eased, so that a hold of one window does not flicker
        self._eyes_closed_s = 0.0
        # Open the note's font now. That takes several milliseconds, which the frame of the first hit cannot spare.
        text.font(text.shown_size(theme.SMALL), True).size("0")
        for name in (REST, *first.classes):
            prepare_cue(name, PANEL)

    def update(self, snapshot: Snapshot, dt_s: float, *, still: bool) -> None:
        self._still = still
        self._command_s = 0.0 if snapshot.commands != self._now.commands else self._command_s + dt_s
        if snapshot.course.index != self._now.course.index:  # a note beside the next cue would seem to be about it
            self._command_s, self._fresh = math.inf, 0.0
        self._now = snapshot
        self._pull.update(snapshot, dt_s)
        self._fresh = approach(self._fresh, self._command_s < FEEDBACK_S, dt_s, 0.09)
        shown = snapshot.course.cue if snapshot.course.steps else snapshot.command
        self._shown_s += dt_s
        self._played_s += dt_s * lerp(*TEMPO, self._pull.of(shown))
        if shown != self._shown:
            self._leaving = (self._shown or REST, self._picture_s)
            self._shown, self._shown_s, self._played_s = shown, 0.0, 0.0
        stirring = snapshot.hold is Hold.REST and max(self._pull.now.values()) > STIRRING
        self._eyes_closed_s = self._eyes_closed_s + dt_s if snapshot.hold is Hold.EYES_CLOSED else 0.0
        hold = None if stirring or 0 < self._eyes_closed_s < EYES_CLOSED_S else snapshot.hold
        self._hold = hold or self._hold
        self._hold_share = approach(self._hold_share, bool(hold), dt_s, 0.1 if hold else 0.35)
        self._bars.update(snapshot, dt_s)

    def draw(
        self, surface: pygame.Surface, *, show_cue_panel: bool, key_names: Mapping[str, str], show_bars: bool = False
    ) -> None:
        panel_px = PANEL[0] + theme.GAP if show_cue_panel else 0
        bars_px = BARS_PX + theme.GAP if show_bars else 0
        card = pygame.Rect(0, self._top, panel_px + ASK_PX + bars_px + 4 * theme.GAP, HEIGHT)
        card.centerx = theme.WIDTH // 2
        art.card(surface, card)
        if show_cue_panel:
            self._draw_panel(surface, pygame.Rect((card.left + theme.GAP, card.top + theme.GAP), PANEL))
        ask = pygame.Rect(card.left + panel_px + 2 * theme.GAP, card.top + 12, ASK_PX, HEIGHT - 24)
        self._draw_ask(surface, ask)
        note = pygame.Rect(ask.left, ask.top + 86, ask.width, 36)
        self._draw_advice(surface, note, key_names)
        self._draw_feedback(surface, note, keyed=bool(key_names))
        self._draw_meter(surface, pygame.Rect(ask.left, ask.bottom - 14, ask.width, 12))
        if show_bars:
            bars = pygame.Rect(ask.right + 2 * theme.GAP, card.top + theme.GAP, BARS_PX, PANEL[1])
            self._bars.draw(surface, bars, key_names)

    @property
    def _picture_s(self) -> float | None:
        return None if self._still else self._played_s

    def _draw_panel(self, surface: pygame.Surface, box: pygame.Rect) -> None:
        if self._shown:
            draw_cue(surface, self._shown, box, self._picture_s)
        elif self._now.course.completed:
            art.fill(surface, box, theme.mix(theme.GOLD, theme.CARD, 0.8), 12)
            surface.blit(self._trophy, self._trophy.get_rect(center=box.center))
        else:
            draw_cue(surface, REST, box, self._picture_s)
        if self._leaving and self._shown_s < CROSSFADE_S:
            name, stopped_s = self._leaving
            picture = pygame.Surface(box.size, pygame.SRCALPHA)
            draw_cue(picture, name, picture.get_rect(), stopped_s)
            picture.set_alpha(round(255 * (1 - ease(self._shown_s / CROSSFADE_S))))
            surface.blit(picture, box)

    def _draw_ask(self, surface: pygame.Surface, box: pygame.Rect) -> None:
        lead, headline = self._words()
        text.write(surface, lead, (box.left, box.top, box.width, 24), theme.SMALL, theme.MUTED, middle=True)
        line = pygame.Rect(box.left, box.top + 28, box.width, ICON_PX)
        if self._shown:
            surface.blit(icon(self._shown, ICON_PX), line)
            line = pygame.Rect(line.left + ICON_PX + 12, line.top, line.width - ICON_PX - 12, ICON_PX)
        text.write(surface, headline, line, 28, bold=True, middle=True)

    def _words(self) -> tuple[str, str]:
        course = self._now.course
        if course.completed:
            return tr("You reached the end"), tr("Well done!")
        if course.over:
            return tr("The run ends here"), tr("Good effort")
        if not self._shown:
            return tr("Free practice"), tr("Try any movement")
        lead = tr(_PURPOSES[course.steps[course.index].action]) if course.steps else tr("Last detected")
        return lead, class_label(self._shown)

    def _draw_advice(self, surface: pygame.Surface, box: pygame.Rect, key_names: Mapping[str, str]) -> None:
        """Draw the hint that shows while there is no feedback. In free practice it lists every key."""
        if key_names and not self._now.course.steps:
            for place, (name, key) in enumerate(key_names.items()):
                left = box.left + place * (box.width // len(key_names))
                surface.blit(icon(name, 24), (left, box.top + 6))
                surface.blit(key_cap(key), (left + 27, box.top + 4))
            return
        advice = text.write(surface, self._advice(key_names), box, theme.SMALL, theme.MUTED, middle=True)
        if wanted := key_names.get(self._now.course.cue or ""):
            surface.blit(key_cap(wanted), (advice.right + theme.GAP, box.top + 4))

    def _advice(self, key_names: Mapping[str, str]) -> str:
        course = self._now.course
        if course.over:
            return ""
        if course.cue is None:
            return tr("Each movement lifts its balloon")
        if course.cue in key_names:
            return tr("Hold this key:")
        return tr("Relax and keep still") if course.cue == REST else tr("Imagine it, and keep still")

    def _draw_feedback(self, surface: pygame.Surface, box: pygame.Rect, *, keyed: bool) -> None:
        """Draw the result of the last command, or why commands are held.

        The note about resting is left out where it would hide a key to hold, or discourage a player who follows a cue.
        """
        now = self._now
        fresh = self._fresh if self._fresh > 0.01 else 0.0
        needless = self._hold is Hold.REST and (keyed or now.course.cue is not None)
        held = self._hold_share > max(0.03, fresh) and not needless
        if self._hold and held and not now.course.over:
            colour = theme.MUTED if self._hold is Hold.REST else theme.WARNING
            _draw_note(surface, box, "icon_pause", tr(_HOLDS[self._hold]), colour, self._hold_share)
        elif now.hit and fresh:
            praise = tr("With a little help") if now.helped else tr("That's it!")
            _draw_note(surface, box, "icon_check", praise, theme.GOOD, fresh)
        elif now.hit is False and now.command and fresh:
            words = tr("Last read as: {name}", name=class_label(now.command))
            _draw_note(surface, box, "icon_cross", words, theme.MUTED, fresh)

    def _draw_meter(self, surface: pygame.Surface, box: pygame.Rect) -> None:
        """Draw the progress towards the next hit. In classic pace, draw the time to the next decision."""
        now = self._now
        if now.course.over:
            return
        if now.pace is Pace.CLASSIC:
            surface.blit(art.picture("icon_clock", (18, 18), theme.MUTED), (box.left, box.centery - 9))
            art.bar(surface, (box.left + 26, box.top + 2, box.width - 26, box.height - 4), now.turn_share, theme.MUTED)
        else:
            name = now.course.cue or self._pull.leader
            art.bar(surface, box, self._pull.of(name), theme.class_colour(name))


def _draw_note(
    surface: pygame.Surface, box: pygame.Rect, symbol: str, words: str, colour: theme.Colour, opacity: float
) -> None:
    note = art.rounded(box.size, theme.mix(colour, theme.CARD, 0.87), box.height // 2).copy()
    note.blit(art.picture(symbol, (22, 22), colour), (12, box.height // 2 - 11))
    text.write(note, words, (42, 6, box.width - 52, box.height - 12), theme.SMALL, colour, bold=True, middle=True)
    # What was there fades out before the note fades in.
    blit_faded(surface, art.rounded(box.size, theme.CARD, 0), box, clamp(2 * opacity))
    note.set_alpha(round(255 * clamp(2 * opacity - 1)))
    surface.blit(note, box)
