"""What training found, and what to do next."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

import pygame

from decoder.scorecard import Advice
from game.engine import art, theme
from game.engine.text import write
from game.language import class_label, tr
from scenes.badge import draw_badge
from scenes.headset import gauge, head
from scenes.scene import CONTENT, Page, columns, rows

if TYPE_CHECKING:
    from scenes.headset.calibration import Flow
    from study.calibration.sitting import Result

SCORE = CONTENT.move_to(width=448)
MAPS = pygame.Rect(SCORE.right + 16, CONTENT.top, CONTENT.width - SCORE.width - 16, CONTENT.height)
SIDES = ("C3", "C4")


class VerdictScene(Page):
    """The main button does what the advice says."""

    def __init__(self, flow: "Flow", result: "Result") -> None:
        super().__init__(flow.app)
        self._flow, self.result, self._evaluation = flow, result, result.model.evaluation
        change = result.patterns.change
        across = min(2, len(change)) if len(change) <= 4 else 3
        down = -(-len(change) // across)
        room = pygame.Rect(MAPS.left + 16, MAPS.top + 56, MAPS.width - 32, MAPS.height - 116)
        self._cells = [cell for row in rows(room, down, room.height // down, 0) for cell in columns(row, across, 8)]
        self._stacked = down == 1
        self._radius = 104 if self._stacked else int(min(self._cells[0].height, self._cells[0].width * 0.54) / 2.4)
        self._maps = {name: head.scalp_map(values, self._radius) for name, values in change.items()}

    def title(self) -> str:
        return {
            Advice.PLAY_ALL: tr("Ready to play"),
            Advice.PLAY_PAIR: tr("Ready to play with two movements"),
            Advice.RECORD_MORE: tr("Not there yet"),
            Advice.NO_SIGNAL: tr("No usable signal this time"),
        }[self._evaluation.recommendation]

    def subtitle(self) -> str:
        return tr(self._evaluation.verdict)

    def build(self) -> None:
        flow, watching = self._flow, self._flow.tempo.by_itself
        play_all, more = partial(flow.play, self.result), (tr("Record more"), flow.record)
        pair = (
            tr("Watch this pair") if watching else tr("Play this pair"),
            partial(play_all, self._evaluation.best_pair.classes),
        )
        anyway = tr("Watch anyway") if watching else tr("Play anyway"), play_all
        choices: dict[Advice, list[tuple[str, Callable[[], object]]]] = {
            Advice.PLAY_ALL: [(tr("Watch it play") if watching else tr("Play"), play_all), more],
            Advice.PLAY_PAIR: [pair, more, (tr("Use all of them"), play_all)],
            Advice.RECORD_MORE: [more, anyway],
            Advice.NO_SIGNAL: [(tr("Check the signal"), flow.check_signal), more, anyway],
        }
        for slot, (label, action) in enumerate(choices[self._evaluation.recommendation]):
            self.add_action(label, action, slot)
        self.add_back()

    def paint(self, surface: pygame.Surface) -> None:
        draw_badge(surface, self._flow.sitting.connection.origin, (CONTENT.right, 40))
        art.card(surface, SCORE)
        inside = SCORE.inflate(-56, -40)
        write(surface, tr("On trials it did not learn from"), inside.move_to(height=30), bold=True)
        gauge.draw_gauge(surface, inside.move(0, 32), self._evaluation)
        advice = inside.move_to(top=inside.top + 40 + gauge.HEIGHT, height=100)
        used = write(
            surface, self.advice, advice, 18, theme.GOOD if self._evaluation.reliable else theme.WARNING, bold=True
        )
        notes = [tr(note) for note in self.result.notes]
        if self._evaluation.simulated:
            notes.append(tr("Simulated EEG says nothing about a real person."))
        below = pygame.Rect(inside.left, used.bottom + 12, inside.width, inside.bottom - used.bottom - 4)
        write(surface, "\n".join(notes), below, 15, theme.MUTED)
        self._paint_maps(surface)

    def back(self) -> None:
        if self._flow.tempo.by_itself:
            self._flow.leave()
        else:
            super().back()

    @property
    def advice(self) -> str:
        pair = self._evaluation.best_pair
        if self._evaluation.recommendation is not Advice.PLAY_PAIR:
            return tr(self._evaluation.advice)
        first, second = map(class_label, pair.classes)
        return tr(
            "Play with the best pair, {first} and {second}: {accuracy:.0%} correct, where chance is 50%.",
            first=first,
            second=second,
            accuracy=pair.accuracy,
        )

    def _paint_maps(self, surface: pygame.Surface) -> None:
        art.card(surface, MAPS)
        patterns, inside = self.result.patterns, MAPS.inflate(-56, -40)
        write(surface, tr("Where the 8-30 Hz rhythms change"), inside.move_to(height=30), bold=True)
        for cell, (name, change) in zip(self._cells, patterns.change.items(), strict=False):
            side = round(self._radius * head.PICTURE_SCALE)
            centre = (cell.centerx, cell.top + side // 2) if self._stacked else (cell.left + side // 2, cell.centery)
            drawn = head.Head(centre, self._radius)
            drawn.draw(surface, theme.CARD)
            surface.blit(self._maps[name], self._maps[name].get_rect(center=centre))
            for electrode, value in change.items():
                if place := drawn.place(electrode):
                    head.sign(surface, place, value, theme.INK)
            beside = pygame.Rect(cell.left + side + 4, cell.centery - 52, cell.width - side - 4, 104)
            under = pygame.Rect(cell.centerx - 72, cell.top + side + 4, 160, 104)
            self._paint_figures(surface, under if self._stacked else beside, name, change)
        against = tr("than at rest") if patterns.against_rest else tr("than on average")
        left = inside.left
        for colour, value, word in ((head.WEAKER, -1, tr("Weaker")), (head.STRONGER, 1, tr("Stronger"))):
            head.sign(surface, head.disc(surface, (left + 8, inside.bottom - 26), 8, colour).center, value, theme.CARD)
            left = write(surface, word, (left + 22, inside.bottom - 36, 120, 20), 14).right + 14
        write(surface, against, (left - 8, inside.bottom - 36, 240, 20), 14)
        hint = tr("Imagining a hand usually weakens the other side: C3 is on the left, C4 on the right.")
        write(surface, hint, (inside.left, inside.bottom - 13, inside.width + 16, 20), 14, theme.MUTED)

    def _paint_figures(self, surface: pygame.Surface, box: pygame.Rect, name: str, change: Mapping[str, float]) -> None:
        write(surface, class_label(name), box.move_to(height=26), 18, bold=True)
        lines = [tr("{side}   {change:+.0%}", side=side, change=change[side]) for side in SIDES if side in change]
        lines = [line.replace("-", "−") for line in lines] or [tr("No C3 or C4")]
        recalls = [score.recall for score in self._evaluation.per_class if score.name == name]
        lines += [tr("{share:.0%} correct", share=recall) for recall in recalls]
        write(surface, "\n".join(lines), box.move_to(top=box.top + 28, height=76), theme.SMALL, theme.MUTED)
