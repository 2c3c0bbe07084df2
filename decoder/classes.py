"""The class names that Mindlane knows. A lab may use others."""

LEFT_HAND = "left_hand"
RIGHT_HAND = "right_hand"
FEET = "feet"
JAW = "jaw"
BOTH_HANDS = "both_hands"
HAND_OPEN = "hand_open"
HAND_CLOSE = "hand_close"
REST = "rest"

STANDARD = (LEFT_HAND, RIGHT_HAND, FEET, JAW)
KNOWN = (*STANDARD, BOTH_HANDS, HAND_OPEN, HAND_CLOSE, REST)


def class_order(name: str) -> tuple[int, str]:
    """Sort key that lists classes the same way everywhere: the known ones first, rest last."""
    if name == REST:
        return len(KNOWN) + 1, name
    return KNOWN.index(name) if name in KNOWN else len(KNOWN), name


def class_name(text: str) -> str:
    """The class as Mindlane spells it: `Left Hand` and `left-hand` give `left_hand`."""
    return "_".join(text.casefold().replace("-", " ").split())
