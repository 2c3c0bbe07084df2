"""The stops on the path."""

from dataclasses import dataclass
from enum import StrEnum

from decoder.messages import Message


class Measure(StrEnum):
    """What a goal counts. Help adds to none of them."""

    HIT_RATE = "hit_rate"
    STREAK = "streak"
    SECTIONS = "sections"  # of a race, won by the right command


@dataclass(frozen=True)
class Stop:
    """One part of the path. Its goal applies to its last level. Finishing it wins a `car`, a `keepsake` or both."""

    name: str
    title: Message
    levels: tuple[str, ...]
    measure: Measure
    car: str = ""
    keepsake: str = ""


STOPS = (
    Stop("home", Message("Home"), ("quick_bathroom", "first_lap"), Measure.HIT_RATE, keepsake="cactus"),
    Stop("meadow", Message("The meadow"), ("first_lap", "race"), Measure.SECTIONS, car="lime"),
    Stop("mill", Message("The windmill"), ("hand", "quick_bathroom", "first_lap"), Measure.STREAK, keepsake="robot"),
    Stop("forest", Message("The forest"), ("race", "dodge_lives", "first_lap"), Measure.HIT_RATE, car="violet"),
    Stop("peak", Message("The snowy peak"), ("hand", "first_lap", "race"), Measure.SECTIONS, keepsake="snow_globe"),
    Stop("beach", Message("The beach"), ("quick_bathroom", "race_coast"), Measure.SECTIONS, car="sunset"),
    Stop("cape", Message("The lighthouse"), ("hand", "race_coast", "first_lap"), Measure.STREAK, keepsake="lighthouse"),
    Stop("harbour", Message("The harbour"), ("race_coast", "first_lap"), Measure.HIT_RATE, keepsake="sailboat"),
    Stop("city", Message("The city"), ("hand", "dodge_lives", "race_city"), Measure.SECTIONS, car="rose"),
    Stop("final", Message("The grand final"), ("first_lap", "race_city"), Measure.SECTIONS, "gold", "cup"),
)
