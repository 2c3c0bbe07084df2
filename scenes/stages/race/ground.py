"""The land and the road, computed for all rows of pixels at once.

Each row is a few bands of plain colour. From the left: sea, foam, land, verge, kerb, road, kerb, verge, land.
"""

import math
from itertools import pairwise

import numpy as np
import pygame
from numpy.typing import NDArray

from game.engine import theme
from game.rules.course import Action, CourseStep
from scenes.stages.race.camera import FOG_LEVELS, Projection
from scenes.stages.race.looks import Look
from scenes.stages.race.ribbon import Ribbon, Slice, is_striped
from scenes.stages.race.shapes import DARK, ROAD_M, WHITE, mix
from scenes.stages.race.tunnel import HALF_WIDTH_M

KERB_M, VERGE_M, FOAM_M = 4.7, 6.0, 0.2
FAR_SEA = (165, 210, 210)
PAVED = np.array([False] * 3 + [True] * 5 + [False])  # the bands that lie inside a tunnel
BANDS = np.arange(len(PAVED))[:, None]
ROWS_AT_ONCE = 64  # few enough to stay in the processor's cache until they are copied
Pixels = NDArray[np.uint32]


class Ground:
    def __init__(self, ribbon: Ribbon, look: Look) -> None:
        slices = ribbon.slices
        self._near_m = np.transpose([_borders_m(each, each.shore_m) for each in slices])
        self._far_m = np.transpose([_borders_m(each, after.shore_m) for each, after in pairwise(slices)])
        self._covered = np.outer(PAVED, [each.in_tunnel for each in slices])
        kinds = list(dict.fromkeys((each.step, striped) for each in slices for striped in (False, True)))
        self._kinds = {
            calm: np.array([kinds.index((each.step, is_striped(at, calm))) for at, each in enumerate(slices)])
            for calm in (False, True)
        }
        self._palette = np.array([_veiled(look, step, striped) for step, striped in kinds])
        self._pixels: dict[tuple[int, ...], Pixels] = {}  # the palette in each surface's format

    def draw(self, surface: pygame.Surface, seen: Projection, shade: float, *, calm: bool) -> None:
        """`shade`, from 0 to 1, darkens the floor of tunnels. The surface must have 32 bits a pixel."""
        x, y, scale, slices = seen.x, seen.y, seen.scale, slice(seen.first, seen.first + len(seen.x) - 1)
        near_px, far_px = x[:-1] + self._near_m[:, slices] * scale[:-1], x[1:] + self._far_m[:, slices] * scale[1:]
        levels = np.where(self._covered[:, slices], round(shade * FOG_LEVELS), seen.fog_level[:-1])
        colours = self._palette_for(surface)[self._kinds[calm][slices], levels, BANDS]

        # A row shows the nearest slice that reaches up to it, so a crest hides what lies behind it.
        top = math.ceil(seen.skyline[-1])
        rows = np.arange(top + 0.5, theme.HEIGHT)
        shown = (-seen.skyline[1:]).searchsorted(-rows)
        way = (y[shown] - rows) / (y[:-1] - y[1:])[shown]
        borders_px = near_px.take(shown, axis=1) + (far_px - near_px).take(shown, axis=1) * way

        runs, lengths = _runs(borders_px, colours.take(shown, axis=1))
        pixels = pygame.surfarray.pixels2d(surface).T[top:]
        for row in range(0, len(rows), ROWS_AT_ONCE):
            part = slice(row, row + ROWS_AT_ONCE)
            pixels[part] = runs[part].repeat(lengths[part].ravel()).reshape(-1, theme.WIDTH)

    def _palette_for(self, surface: pygame.Surface) -> Pixels:
        """Pixel values by kind of slice, level of fog or shade, and band."""
        masks = surface.get_masks()
        if masks not in self._pixels:
            pixels = self._palette @ (1 << np.array(surface.get_shifts()[:3])) | masks[3]
            self._pixels[masks] = pixels.astype(np.uint32)
        return self._pixels[masks]


def _runs(borders_px: NDArray[np.float64], colours: Pixels) -> tuple[Pixels, NDArray[np.int_]]:
    """From (bands, rows) colours, the (rows, runs) colours and lengths. A pixel on each border mixes its two bands."""
    bands, rows = colours.shape
    whole = np.floor(borders_px)
    ends = np.empty((2 * bands, rows), int)
    ends[0], ends[1:-1:2], ends[2:-1:2], ends[-1] = 0, whole, whole + 1, theme.WIDTH
    ends = np.minimum(np.maximum.accumulate(ends), theme.WIDTH)
    runs = np.empty((rows, 2 * bands - 1), np.uint32)
    runs.T[::2] = colours
    runs.T[1::2] = _mixed(colours[:-1], colours[1:], (256 * (borders_px - whole)).astype(np.uint32))
    return runs, (ends[1:] - ends[:-1]).T


def _mixed(left: Pixels, right: Pixels, share: Pixels) -> Pixels:
    """`share` 256ths of `left`, and the rest of `right`. Two of a pixel's four bytes are mixed at a time."""
    mask, rest = np.uint32(0x00FF00FF), 256 - share
    even = ((left & mask) * share + (right & mask) * rest) >> 8 & mask
    odd = ((left >> 8 & mask) * share + (right >> 8 & mask) * rest) & ~mask
    return (even | odd).astype(np.uint32, copy=False)


def _borders_m(here: Slice, shore_m: float) -> list[float]:
    kerb_m = ROAD_M + 0.2 if here.step.action is Action.STRAIGHT else KERB_M
    verge_m = HALF_WIDTH_M + 0.1 if here.in_tunnel else VERGE_M
    return [-shore_m - FOAM_M, -shore_m, -verge_m, -kerb_m, -ROAD_M, ROAD_M, kerb_m, verge_m]


def _veiled(look: Look, step: CourseStep, striped: bool) -> NDArray[np.uint8]:
    """A slice's (levels, bands, 3) colours, from clear to lost in the haze, or in a tunnel to dark.

    Its kerbs have the colour of the movement that it asks for.
    """
    inside = step.action is Action.LIGHTS
    land = mix(look.ground, DARK, 0.03 if striped else 0.0)
    sea, foam = (mix(look.sea, WHITE, 0.05 if striped else 0.0), WHITE) if look.sea else (land, land)
    verge = mix(look.road, WHITE, 0.3) if inside else look.verge
    kerb = WHITE if striped or step.action is Action.STRAIGHT else theme.class_colour(step.cue)
    clear = np.array([sea, foam, land, verge, kerb, look.road, kerb, verge, land])
    veils = np.array([DARK if inside and paved else look.haze for paved in PAVED])
    veils[0] = FAR_SEA if look.sea else look.haze
    return np.linspace(clear, veils, FOG_LEVELS + 1).round().astype(np.uint8)
