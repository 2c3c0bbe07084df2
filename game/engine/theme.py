"""One palette, one type scale and one spacing scale for every screen."""

import zlib

from decoder import classes

Colour = tuple[int, int, int]

WIDTH, HEIGHT = 1280, 720
GAP = 8  # spacing is a multiple of this
MARGIN = 8 * GAP
RADIUS = 2 * GAP

TITLE, HEADING, BODY, SMALL = 40, 26, 20, 16

PAPER: Colour = (240, 245, 246)
CARD: Colour = (255, 255, 255)
LINE: Colour = (208, 220, 224)
INK: Colour = (28, 48, 62)
MUTED: Colour = (88, 108, 120)
ACCENT: Colour = (14, 116, 128)
ACCENT_SOFT: Colour = (216, 238, 238)
GOOD: Colour = (22, 128, 88)
WARNING: Colour = (166, 100, 0)
BAD: Colour = (186, 58, 48)
GOLD: Colour = (244, 184, 56)

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
_CLASS_COLOURS: dict[str, Colour] = {
    classes.LEFT_HAND: (0, 114, 178),
    classes.RIGHT_HAND: (230, 159, 0),
    classes.FEET: (0, 158, 115),
    classes.JAW: (204, 121, 167),
    classes.BOTH_HANDS: (213, 94, 0),
    classes.HAND_OPEN: (86, 180, 233),
    classes.HAND_CLOSE: (51, 34, 136),
    classes.REST: (125, 138, 148),
}
_OWN_COLOURS: tuple[Colour, ...] = ((136, 34, 85), (68, 170, 153), (153, 153, 51), (102, 68, 34), (170, 68, 153))


def class_colour(name: str) -> Colour:
    return _CLASS_COLOURS.get(name) or _OWN_COLOURS[zlib.crc32(name.encode()) % len(_OWN_COLOURS)]


def mix(first: Colour, second: Colour, share: float) -> Colour:
    """The colour that is `share` of the way from `first` to `second`."""
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(first, second, strict=True))
    return red, green, blue
