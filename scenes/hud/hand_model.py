"""A jointed right hand, seen from the palm, as SVG.

The wrist is at the origin, the fingers point up (to y = -195) and the thumb lies towards positive x.
Fingers bend in depth, towards the viewer, so a bent one is foreshortened and then shows its nail.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from pygame import Vector2

from game.engine.motion import lerp, span
from scenes.hud import svg

SKIN, SHADE, LIGHT, EDGE, NAIL = "#f2bf9b", "#e3a47e", "#f9d7bc", "#b97552", "#fce9df"
EDGE_WIDTH = 1.9
THUMB_RADII = (21, 15.5, 12.5, 10.8)
THUMB_ROOT = Vector2(14, -29)

Bend = tuple[float, float, float]  # degrees at the knuckle, the middle joint and the last joint
Joints = tuple[Vector2, ...]


@dataclass(frozen=True)
class Finger:
    knuckle: Vector2
    bones: tuple[float, float, float]
    radius: float
    splay: float  # degrees from upright when the hand is spread


FINGERS = (  # from little to index
    Finger(Vector2(-33, -85), (29, 19, 15), 9.8, -22),
    Finger(Vector2(-13, -95), (37, 24, 17), 10.8, -9),
    Finger(Vector2(9, -99), (40, 26, 18), 11.2, 1),
    Finger(Vector2(30.5, -94), (36, 24, 17), 11.0, 12),
)


@dataclass(frozen=True)
class Pose:
    """`thumb` holds its knuckle, joint and tip. `thumb_nail` is how far that nail has turned into view, 0 to 1."""

    bends: tuple[Bend, ...]
    spread: float
    thumb: Joints
    thumb_nail: float = 0.0
    lean: float = 0.0  # how far bent fingers swing towards the thumb, for each unit of depth

    def towards(self, other: "Pose", share: float) -> "Pose":
        bends = tuple(_between(own, new, share) for own, new in zip(self.bends, other.bends, strict=True))
        thumb = [self.thumb[0].lerp(other.thumb[0], share)]
        for own, new in zip(pairwise(self.thumb), pairwise(other.thumb), strict=True):
            thumb.append(thumb[-1] + (own[1] - own[0]).slerp(new[1] - new[0], share))  # swung, to keep its length
        return Pose(
            bends,
            lerp(self.spread, other.spread, share),
            tuple(thumb),
            lerp(self.thumb_nail, other.thumb_nail, share),
            lerp(self.lean, other.lean, share),
        )


def _between(start: Bend, end: Bend, share: float) -> Bend:
    return lerp(start[0], end[0], share), lerp(start[1], end[1], share), lerp(start[2], end[2], share)


OPEN = Pose(((0, 0, 0),) * 4, 1.0, (Vector2(46, -46), Vector2(66, -66), Vector2(86, -78)))
RELAXED = Pose(((16, 22, 12),) * 4, 0.45, (Vector2(43, -49), Vector2(58, -73), Vector2(66, -94)), lean=0.06)
GRIP = Pose(((52, 92, 38),) * 4, 0.05, (Vector2(42, -48), Vector2(54, -70), Vector2(54, -92)), 1.0)
FIST = Pose(((84, 88, 22),) * 4, -0.1, (Vector2(45, -48), Vector2(32, -66), Vector2(6, -66)), 1.0)


def touching(finger: int) -> Pose:
    """The tip of the thumb on the tip of a finger: 0 is the little finger."""
    outward = (finger / 3) ** 2  # the nearer the finger is to the thumb, the more the pinch is seen from the side
    pinch = _between((66, 76, 30), (44, 66, 48), outward)
    bends = tuple(pinch if at == finger else (10.0, 12.0, 6.0) for at in range(4))
    bent = Pose(bends, 0.75, OPEN.thumb, lean=lerp(0.16, 0.62, outward))
    knuckle = Vector2(lerp(23, 46, finger / 3), -40)
    tip = _joints(bent, finger)[-1] + Vector2(17, 0).rotate(lerp(35, 80, finger / 3))
    joint = knuckle.lerp(tip, 0.52) + (tip - knuckle).normalize().rotate(90) * lerp(5, 9, outward)
    return Pose(bends, bent.spread, (knuckle, joint, tip), 1 - outward, bent.lean)


def layers(pose: Pose) -> tuple[str, str]:
    """The shapes behind a held object, and those in front of it."""
    thumb = (THUMB_ROOT, *pose.thumb)
    back = [_edges(thumb[:2], THUMB_RADII[:2]), svg.part("part_palm")]
    front = []
    for index, finger in enumerate(FINGERS):
        joints, bend = _joints(pose, index), pose.bends[index]
        radii = tuple(finger.radius * taper for taper in (1, 0.97, 0.91, 0.84))
        turned = next((bone for bone in (1, 2) if sum(bend[: bone + 1]) > 95), None)  # the first bone to point back
        if turned is None:
            back += [_flesh(joints, radii, rooted=True), _creases(joints, radii)]
        else:
            back.append(_flesh(joints[: turned + 1], radii[: turned + 1], rooted=True))
            front += [_flesh(joints[turned:], radii[turned:]), _nail(joints, radii[-1], span(sum(bend), 115, 155))]
    back.append(svg.shape(svg.limb(thumb[0], thumb[1], *THUMB_RADII[:2]), SKIN))
    front += [_flesh(pose.thumb, THUMB_RADII[1:], rooted=True), _nail(pose.thumb, THUMB_RADII[-1], pose.thumb_nail)]
    return "".join(back), "".join(front) + _creases(pose.thumb, THUMB_RADII[1:])


def _joints(pose: Pose, index: int) -> Joints:
    finger = FINGERS[index]
    up = Vector2(0, -1).rotate(finger.splay * pose.spread)
    joints, angle = [finger.knuckle], 0.0
    for bone, degrees in zip(finger.bones, pose.bends[index], strict=True):
        angle += math.radians(degrees)
        heading = up if math.cos(angle) > 0 else Vector2(0, -1).rotate(-finger.splay * 0.35)  # tips gather on the palm
        joints.append(joints[-1] + heading * bone * math.cos(angle) + (pose.lean * bone * math.sin(angle), 0))
    return tuple(joints)


def _edges(joints: Joints, radii: tuple[float, ...], *, rooted: bool = False) -> str:
    bones = zip(pairwise(joints), pairwise(radius + EDGE_WIDTH for radius in radii), strict=True)
    paths = (svg.limb(*ends, *widths, open_start=rooted and at == 0) for at, (ends, widths) in enumerate(bones))
    return "".join(svg.shape(path, EDGE) for path in paths)


def _flesh(joints: Joints, radii: tuple[float, ...], *, rooted: bool = False) -> str:
    """Outlined and shaded bones. A `rooted` chain grows out of the palm, with no outline across its start."""
    bones = list(zip(pairwise(joints), pairwise(radii), strict=True))
    shaded = (svg.shape(svg.limb(*ends, *widths), SKIN) for ends, widths in bones)
    shine = "M" + "L".join(svg.point(joint - (radii[-1] * 0.3, 0)) for joint in joints[rooted:])
    return _edges(joints, radii, rooted=rooted) + "".join(shaded) + svg.line(shine, LIGHT, radii[-1] * 0.6, 0.6)


def _creases(joints: Joints, radii: tuple[float, ...]) -> str:
    path = ""
    for (joint, following), radius in list(zip(pairwise(joints), radii, strict=False))[1:]:
        if joint.distance_to(following) > 8:
            along = (following - joint).normalize() * radius * 0.55
            across = along.rotate(90)
            path += f"M{svg.point(joint - across)}Q{svg.point(joint - along * 0.4)} {svg.point(joint + across)}"
    return svg.line(path, SHADE, 1.5)


def _nail(joints: Joints, radius: float, opacity: float) -> str:
    tip, last_bone = joints[-1], joints[-1] - joints[-2]
    if not opacity or not last_bone:
        return ""
    along = last_bone.normalize()
    path = svg.limb(tip - along * radius * 0.35, tip + along * radius * 0.12, radius * 0.56, radius * 0.62)
    return svg.shape(path, NAIL, opacity) + svg.line(path, SHADE, 1, opacity)
