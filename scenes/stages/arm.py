"""One of the player's own arms, reaching in from the lower edge. A held object is drawn between its two layers."""

from functools import cache

import pygame
from pygame import Vector2

from decoder.classes import LEFT_HAND, RIGHT_HAND
from game.engine import theme
from game.engine.motion import clamp, lerp
from scenes.hud import svg
from scenes.stages import own_hand
from scenes.stages.effects import draw_glow, glow_image
from scenes.stages.own_hand import FOREARM, WRIST

HANDS = {"left": LEFT_HAND, "right": RIGHT_HAND}
FRAMES = 25
RESTING = 0.25  # the closure at which the hand is relaxed
REACH = 156  # in the hand's units: no part of it is farther than this from the middle of its grip
GRIPPING, SPREAD = Vector2(10, 0), Vector2(62, 26)  # a spread hand stands back from what it is about to take
SHOULDER = Vector2(1420, 980)  # the right one, off the canvas
GLOW_PX = 280
_SLEEVE_POINTS = 9
CLOTH = (42, 143, 155)
_STRIPES = (  # each stripe's colour, and its edges from -1 (the sleeve's inner edge) to 1
    ((29, 119, 130), -1.0, 1.0),
    (CLOTH, -0.55, 0.95),
    ((74, 165, 175), 0.45, 0.62),
)


def _offset(closure: float) -> Vector2:
    return SPREAD.lerp(GRIPPING, clamp(closure))


def _hand_shapes(closure: float, x: float, y: float, scale: float, side: str) -> tuple[str, str]:
    back, front = own_hand.layers(closure)
    band = svg.placed("part_wristband", 0, 0, tint=theme.class_colour(HANDS[side]))
    back += svg.group(f"translate({svg.point(WRIST + FOREARM * 4)}) rotate({FOREARM.as_polar()[1]})", band)
    transform = f"translate({x} {y}) scale({scale if side == 'right' else -scale} {scale})"
    return svg.group(transform, back), svg.group(transform, front)


def _sleeve(at: Vector2, scale: float, side: str) -> list[tuple[theme.Colour, list[Vector2]]]:
    """Polygons from the wrist of a hand drawn at `at` to the shoulder. They widen as they come nearer."""
    right = side == "right"
    wrist = Vector2(at.x if right else theme.WIDTH - at.x, at.y) + (WRIST + FOREARM * 22) * scale
    shoulder = Vector2(max(SHOULDER.x, wrist.x + 200), max(SHOULDER.y, wrist.y + 300))
    bend = wrist + FOREARM * 110 * scale
    ribs = []
    for step in range(_SLEEVE_POINTS):
        share = step / (_SLEEVE_POINTS - 1)
        near, far = wrist.lerp(bend, share), bend.lerp(shoulder, share)
        ribs.append((near.lerp(far, share), (far - near).normalize().rotate(-90) * lerp(36, 92, share) * scale))
    stripes = []
    for colour, inner, outer in _STRIPES:
        edge = [middle + out * inner for middle, out in ribs] + [middle + out * outer for middle, out in ribs[::-1]]
        stripes.append((colour, edge if right else [Vector2(theme.WIDTH - point.x, point.y) for point in edge]))
    return stripes


def arm_shapes(closure: float, x: float, y: float, scale: float, held: str = "", side: str = "right") -> str:
    """The whole arm as SVG, with the middle of its grip at (x, y)."""
    at = Vector2(x, y) + _offset(closure).elementwise() * Vector2(scale if side == "right" else -scale, scale)
    back, front = _hand_shapes(closure, at.x, at.y, scale, side)
    for colour, edge in _sleeve(at, scale, side):
        back += svg.shape("M" + "L".join(map(svg.point, edge)) + "z", "#" + bytes(colour).hex())
    return back + held + front


class Arm:
    """`closure` runs from 0 (spread) to 1 (gripping), `at` is the middle of the grip, and `glow` lights the hand."""

    def __init__(self, scale: float, side: str = "right") -> None:
        self._scale, self._side = scale, side
        self._half_px = half = round(REACH * scale)
        poses = (_hand_shapes(frame / (FRAMES - 1), half, half, scale, side) for frame in range(FRAMES))
        self._frames = [[svg.sprite(layer, (2 * half, 2 * half)) for layer in pose] for pose in poses]
        self._glow = glow_image(HANDS[side], round(GLOW_PX * scale))

    def draw(self, surface: pygame.Surface, at: Vector2, closure: float, glow: float = 0.0) -> None:
        self.draw_behind(surface, at, closure, glow)
        self.draw_in_front(surface, at, closure)

    def draw_behind(self, surface: pygame.Surface, at: Vector2, closure: float, glow: float = 0.0) -> None:
        place = self._place(at, closure)
        draw_glow(surface, self._glow, place, glow)
        self._draw_layer(surface, place, closure, 0)
        for colour, edge in _sleeve(place, self._scale, self._side):
            pygame.draw.polygon(surface, colour, edge)
            pygame.draw.aalines(surface, colour, True, edge)

    def draw_in_front(self, surface: pygame.Surface, at: Vector2, closure: float) -> None:
        self._draw_layer(surface, self._place(at, closure), closure, 1)

    def _place(self, at: Vector2, closure: float) -> Vector2:
        offset = _offset(closure) * self._scale
        return round(at + Vector2(offset.x if self._side == "right" else -offset.x, offset.y))

    def _draw_layer(self, surface: pygame.Surface, place: Vector2, closure: float, layer: int) -> None:
        frame = self._frames[round(clamp(closure) * (FRAMES - 1))]
        frame[layer].draw(surface, place.x - self._half_px, place.y - self._half_px)


@cache
def arm(scale: float, side: str = "right") -> Arm:
    return Arm(scale, side)


def own_arm(side: str, scale: float = 1.0) -> Arm:
    """The player's "left" or "right" arm. It is shared, and slow to make the first time."""
    return arm(scale, side)
