"""The race's stage. The car leans, drifts and fires its exhausts with the evidence, before any command comes."""

from collections.abc import Callable

import pygame
from pygame import Vector2

from game.engine import theme
from game.engine.motion import Glide, approach, span
from game.language import tr
from game.rules.car import SPEEDS_M_PER_S, Gear
from game.rules.course import Action
from game.rules.level import Setting
from game.rules.snapshot import RaceState, Snapshot
from scenes.stages.base import CONSOLE_TOP
from scenes.stages.effects import Sparkle
from scenes.stages.keepsakes import car_paint
from scenes.stages.pull import Pull
from scenes.stages.race import looks, strip
from scenes.stages.race.cars import Ghost, RacingCar
from scenes.stages.race.ribbon import BEND_RADIUS_M, TURNS, Ribbon
from scenes.stages.race.shapes import HORIZON_Y, WHITE, Edge
from scenes.stages.race.view import TrackView

BEHIND_M = 6.6
GHOST_LANE_M = 2.75
RUN_OUT_M = 22.0  # past the finish
DRIFT_M, STEER_M = 0.9, 1.3
STREAKS = 12
THRUST = {Gear.SLOW: 0.0, Gear.ROLLING: 0.0, Gear.FAST: 0.6, Gear.FLYING: 0.85}


class Race:
    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        race = self._race = _race_of(first)
        look, paint = looks.LOOKS[race.setting], car_paint(first.car)
        self._ribbon = Ribbon(race.track, look)
        self._view, self._strip = TrackView(self._ribbon, look), strip.Strip(race, paint)
        self._car = RacingCar(paint)
        self._guesser = Ghost(tr("Guesser"), strip.GUESSER, -GHOST_LANE_M)
        self._best = Ghost(tr("Your best"), strip.BEST, GHOST_LANE_M)
        self._classes = {action: name for name, action in first.actions.items()}
        self._pull, self._sparkle = Pull(first), Sparkle(first, 130)
        self._driven, self._guessed, self._bested = (Glide(travel_s=0.9) for _ in range(3))
        self._side, self._lean = Glide(travel_s=0.9), Glide(travel_s=0.35)
        self._thrust = self._braking = self._light = self._rush = self._time_s = 0.0
        self._still = False

    @staticmethod
    def poster() -> str:
        return looks.poster(Setting.MEADOW)

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        race = self._race = _race_of(snapshot)
        self._still = reduced_motion
        self._time_s += 0.0 if reduced_motion else dt_s
        self._pull.update(snapshot, dt_s)
        self._sparkle.update(snapshot, dt_s, reduced_motion=reduced_motion)
        for glide, distance_m in ((self._driven, race.distance_m), (self._guessed, race.guesser_m)):
            self._follow(glide, distance_m, dt_s)
        self._follow(self._bested, race.best_m or 0.0, dt_s)
        gear = Gear.ROLLING if snapshot.course.over else race.gear
        fast = gear > Gear.ROLLING
        bend = self._ribbon.at(self._driven.value)[0] * BEND_RADIUS_M
        steering = sum(turn * self._pull.of(self._classes.get(action)) for action, turn in TURNS.items())
        self._side.follow(STEER_M * steering + DRIFT_M * bend * (0.5 if fast else -1), dt_s)
        self._lean.follow(0.8 * steering + (0.5 * bend if fast else 0.0), dt_s)
        straight = snapshot.course.over or race.track.is_straight(snapshot.course.index)
        pull = 0.0 if straight else self._pull.cued
        self._thrust = approach(self._thrust, min(1.0, THRUST[gear] + 0.45 * pull), dt_s, 0.12)
        self._braking = approach(self._braking, gear is Gear.SLOW, dt_s, 0.2)
        lit = max(0.85 if fast else 0.0, 0.75 * self._pull.of(self._classes.get(Action.LIGHTS)))
        self._light = approach(self._light, lit, dt_s, 0.25)
        rush = span(SPEEDS_M_PER_S[gear], SPEEDS_M_PER_S[Gear.ROLLING], SPEEDS_M_PER_S[Gear.FLYING])
        self._rush = approach(self._rush, 0.0 if reduced_motion else rush + 0.3 * pull, dt_s, 0.5)

    def draw(self, surface: pygame.Surface) -> None:
        traffic: list[tuple[float, Callable[[pygame.Surface, Edge], None]]] = [
            (self._guessed.value, self._guesser.draw)
        ]
        if self._race.best_m is not None:
            traffic.append((self._bested.value, self._best.draw))
        edges: list[Edge] = []
        traffic.append((self._driven.value, lambda surface, edge: edges.append(edge)))
        behind_m = BEHIND_M + 0.55 * self._rush
        self._view.draw(surface, self._driven.value, behind_m, self._light, traffic, calm=self._still)
        self._draw_streaks(surface)
        foot = Vector2(edges[0].point(self._side.value))
        self._car.draw(surface, foot, self._lean.value, self._thrust, self._braking, self._time_s)
        self._sparkle.draw(surface, foot - Vector2(0, 50))
        self._strip.draw(surface, self._race)

    def _follow(self, glide: Glide, distance_m: float, dt_s: float) -> None:
        """A car that has finished coasts on and stops."""
        finished = distance_m >= self._race.track.length_m
        glide.travel_s = 4.0 if finished else 0.9
        glide.follow(distance_m + RUN_OUT_M if finished else distance_m, dt_s)

    def _draw_streaks(self, surface: pygame.Surface) -> None:
        """Thin lines of wind at the edges of the picture, at speed."""
        strength = span(self._rush, 0.35, 1.0)
        for streak in range(STREAKS if strength else 0):
            way = (self._time_s * 1.1 + streak * 0.37) % 1
            outward = Vector2(1 if streak % 2 else -1, 0).rotate((streak * 23) % 50 - 25)
            start = Vector2(theme.WIDTH / 2, HORIZON_Y + 60) + outward * (330 + 420 * way**2)
            pygame.draw.aaline(surface, WHITE, start, start + outward * 130 * way * strength)


def _race_of(snapshot: Snapshot) -> RaceState:
    if snapshot.race is None:
        raise ValueError("The race's stage needs the snapshot of a race.")
    return snapshot.race
