"""Phrases that the calibration's screens share."""

from decoder import classes
from decoder.messages import Message
from game.language import tr

_FINGERS = Message("Feel the thumb touch each finger, from little to index.")
_IMAGERY = {
    classes.LEFT_HAND: _FINGERS,
    classes.RIGHT_HAND: _FINGERS,
    classes.BOTH_HANDS: Message("Feel both thumbs touch each finger in turn."),
    classes.FEET: Message("Feel your feet pedalling."),
    classes.JAW: Message("Feel yourself chewing, with the jaw still."),
    classes.HAND_OPEN: Message("Feel your hand opening wide."),
    classes.HAND_CLOSE: Message("Feel your hand closing into a fist."),
}


def imagery(name: str) -> str:
    return tr(_IMAGERY[name]) if name in _IMAGERY else tr("Feel the movement without making it.")


def clock(time_s: float) -> str:
    return "{}:{:02}".format(*divmod(round(time_s), 60))


def length(blocks: int, block_s: float, at_most: bool) -> str:
    minutes = round(block_s / 30) / 2 or 0.5
    if blocks == 1:
        return tr("1 block of {minutes:g} min", minutes=minutes)
    if at_most:
        return tr("Up to {count} blocks of {minutes:g} min", count=blocks, minutes=minutes)
    return tr("{count} blocks of {minutes:g} min", count=blocks, minutes=minutes)
