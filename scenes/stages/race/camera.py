"""Projects the track onto the canvas, as seen from behind the car."""

from dataclasses import dataclass

import numpy as np

from decoder.recording import Floats
from game.engine import theme
from scenes.stages.race.ribbon import BEFORE, SLICE_M, Ribbon
from scenes.stages.race.shapes import FOCAL_PX, HORIZON_Y, Edge

EYE_M, NEAREST_M, SLICES = 3.3, 2.4, 58
FARTHEST_M = SLICES * SLICE_M
FOG_LEVELS = 100
FOG = (FOG_LEVELS * np.clip((np.arange(FARTHEST_M + 1) - 15) / (FARTHEST_M - 15), 0, 1) ** 0.8).astype(int)  # by metre


@dataclass(frozen=True, eq=False)
class Projection:
    """The near edges of the slices from number `first` on. Each array holds one of `Edge`'s fields for all of them."""

    first: int
    x: Floats
    y: Floats
    scale: Floats
    depth_m: Floats
    fog_level: np.ndarray
    skyline: Floats  # the highest row that the ground has reached, up to each edge

    def edges(self) -> list[Edge]:
        columns = (self.x, self.y, self.scale, self.depth_m, self.fog_level / FOG_LEVELS)
        return list(map(Edge._make, zip(*(column.tolist() for column in columns), strict=True)))


class Camera:
    def __init__(self, ribbon: Ribbon) -> None:
        self._ribbon = ribbon
        self._distances_m = (np.arange(len(ribbon.slices)) - BEFORE) * SLICE_M
        self._heights_m = np.array([each.height_m for each in ribbon.slices])
        sideways_m = [(each.heading + each.curvature * SLICE_M / 2) * SLICE_M for each in ribbon.slices]
        self._sides_m = np.cumsum([0.0, *sideways_m[:-1]])  # to the right of the line in which the track starts

    def project(self, car_m: float, behind_m: float) -> Projection:
        """The road runs straight up to the car, and bends away from there."""
        (index, share), (_, heading, height_m) = self._ribbon.locate(car_m), self._ribbon.at(car_m)
        car_side_m = self._sides_m[index] + (self._ribbon.slices[index].heading + heading) / 2 * share * SLICE_M
        first, _ = self._ribbon.locate(car_m - behind_m + NEAREST_M)
        seen = slice(first, first + SLICES)
        ahead_m = self._distances_m[seen] - car_m
        side_m = (self._sides_m[seen] - car_side_m - heading * ahead_m) * (ahead_m > 0)
        depth_m = np.maximum(ahead_m + behind_m, NEAREST_M)
        scale = FOCAL_PX / depth_m
        x, y = theme.WIDTH / 2 + side_m * scale, HORIZON_Y + (EYE_M + height_m - self._heights_m[seen]) * scale
        return Projection(first, x, y, scale, depth_m, FOG[depth_m.astype(int)], np.minimum.accumulate(y))
