"""The shape of the racing circuit, and its road as SVG. It runs round the console, so the car is never far from it."""

from bisect import bisect
from functools import cache
from itertools import accumulate, groupby, pairwise

from pygame import Vector2

from scenes.hud import svg

ROAD_PX = 66
STRIDE_PX = 12
_CORNERS = (  # control points of a closed B-spline, clockwise from the finishing line
    *((560, 222), (720, 222), (880, 226), (980, 120), (1150, 100), (1225, 230), (1120, 370), (1210, 510), (1130, 640)),
    *((950, 630), (830, 520), (660, 530), (520, 640), (300, 630), (110, 590), (90, 400), (120, 230), (280, 218)),
    (420, 222),
)


@cache
def centre_line() -> tuple[Vector2, ...]:
    """Points about `STRIDE_PX` apart, all equally far from the next."""
    corners = [Vector2(corner) for corner in (_CORNERS[-1], *_CORNERS, *_CORNERS[:3])]
    fine = [_spline(corners[at // 16 : at // 16 + 4], at % 16 / 16) for at in range(16 * len(_CORNERS) + 1)]
    lengths = [0.0, *accumulate(a.distance_to(b) for a, b in pairwise(fine))]
    count = 2 * round(lengths[-1] / STRIDE_PX / 2)
    points = []
    for index in range(count):
        length = lengths[-1] * index / count
        at = bisect(lengths, length) - 1
        points.append(fine[at].lerp(fine[at + 1], (length - lengths[at]) / (lengths[at + 1] - lengths[at])))
    return tuple(points)


def _spline(corners: list[Vector2], t: float) -> Vector2:
    weights = ((1 - t) ** 3, 3 * t**3 - 6 * t**2 + 4, -3 * t**3 + 3 * t**2 + 3 * t + 1, t**3)
    return sum((corner * weight / 6 for corner, weight in zip(corners, weights, strict=True)), Vector2())


def place(laps: float) -> Vector2:
    line = centre_line()
    index, share = divmod(laps * len(line), 1)
    return line[int(index) % len(line)].lerp(line[(int(index) + 1) % len(line)], share)


def heading(laps: float) -> float:
    """Degrees clockwise from pointing right."""
    return (place(laps + 0.006) - place(laps - 0.006)).as_polar()[1]


def road_shapes() -> str:
    lap = "M" + "L".join(map(svg.point, centre_line()[::2])) + "z"
    verge = svg.line(lap, "#b9dc9c", ROAD_PX + 40)
    tarmac = svg.line(lap, "#eef2f0", ROAD_PX + 5) + svg.line(lap, "#5b6b78", ROAD_PX)
    worn = svg.line(lap, "#62737f", ROAD_PX - 30)
    return verge + _kerbs() + tarmac + worn + svg.placed("finish_line", *place(0))


def _kerbs() -> str:
    """Red and white blocks on both sides of every bend."""
    count = len(centre_line())
    turns = [abs((heading((at + 2) / count) - heading((at - 2) / count) + 180) % 360 - 180) for at in range(count)]
    blocks = ["", ""]
    for bending, group in groupby(range(count), key=lambda at: turns[at] > 9):
        stretch = list(group)
        for at in stretch if bending and len(stretch) > 4 else ():
            ends = [
                (place(end / count), Vector2(0, ROAD_PX / 2 + 11).rotate(heading(end / count))) for end in (at, at + 1)
            ]
            (start, out), (end, onward) = ends
            blocks[at % 2] += (
                "M" + "L".join(map(svg.point, (start + out, end + onward, end - onward, start - out))) + "z"
            )
    return svg.shape(blocks[0], "#dd5f55") + svg.shape(blocks[1], "#ffffff")
