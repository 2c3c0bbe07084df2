"""What each of the race's settings looks like, and its picture for a level's card."""

from dataclasses import dataclass

from decoder import classes
from game.engine import theme
from game.engine.theme import Colour
from game.rules.level import Setting
from scenes.hud import svg
from scenes.stages.keepsakes import CARS, USUAL_PAINT


@dataclass(frozen=True)
class Prop:
    """A picture that stands beside the road, between `nearest_m` and `farthest_m` from its middle.

    Tall ones stand well back. Passing close they would fill the edge of the screen, which draws the eyes away from the
    cue and is slow to draw.
    """

    art: str
    height_m: float
    nearest_m: float = 14.0
    farthest_m: float = 32.0


@dataclass(frozen=True)
class Look:
    """A setting's colours and props. A prop that is listed twice is twice as common. A `sea` lies to the left."""

    sky: str
    haze: Colour
    ground: Colour
    verge: Colour
    road: Colour
    rock: Colour
    props: tuple[Prop, ...]
    sea: Colour | None = None
    density: float = 0.6  # props to a slice of the track


_TREE, _PINE, _PALM = Prop("tree", 7), Prop("pine", 8.5), Prop("race_palm", 7.5, 14, 30)
_FLOWERS, _LAMP = Prop("race_flowers", 1.2, 6.5, 12), Prop("race_lamp", 5.5, 6.4, 6.4)
_TOWER, _FLATS = Prop("race_tower", 21, 34, 56), Prop("race_flats", 12, 24, 40)
BOAT = Prop("race_boat", 5, 24, 60)
LOOKS = {
    Setting.MEADOW: Look(
        sky="race_sky_meadow",
        haze=(190, 222, 174),
        ground=(134, 194, 116),
        verge=(176, 214, 140),
        road=(91, 107, 120),
        rock=(104, 166, 108),
        props=(
            *[_TREE, _PINE, _FLOWERS] * 10,
            *[Prop("race_sheep", 1.4, 8, 18)] * 5,
            Prop("race_windmill", 13, 26, 40),
        ),
    ),
    Setting.COAST: Look(
        sky="race_sky_coast",
        haze=(240, 218, 190),
        ground=(240, 212, 156),
        verge=(222, 190, 140),
        road=(108, 104, 122),
        rock=(190, 138, 112),
        props=(*[_PALM] * 4, *[Prop("race_parasol", 2.8, 7.5, 16)] * 2, Prop("race_hut", 4.2, 10, 18)),
        sea=(66, 170, 190),
    ),
    Setting.CITY: Look(
        sky="race_sky_city",
        haze=(66, 62, 118),
        ground=(40, 48, 86),
        verge=(84, 92, 132),
        road=(46, 54, 80),
        rock=(78, 84, 128),
        props=(_TOWER, _FLATS, _LAMP, _LAMP),
        density=0.4,
    ),
}


def poster(setting: Setting) -> str:
    """A bend in this setting, as SVG shapes on the canvas."""
    look = LOOKS[setting]
    paint = {Setting.MEADOW: USUAL_PAINT, Setting.COAST: CARS["sunset"], Setting.CITY: CARS["rose"]}[setting]
    kerb = theme.class_colour(classes.RIGHT_HAND)
    land = svg.placed(look.sky, 0, 30) + svg.shape("M0 258H1280V720H0z", _hex(look.ground))
    if look.sea:
        land += svg.shape("M0 258H700Q420 290 120 520H0z", _hex(look.sea))
    road = svg.shape("M830 258Q470 290 230 560H1050Q700 330 860 258z", _hex(kerb))
    road += svg.shape("M836 258Q500 296 280 560H1000Q670 326 854 258z", _hex(look.road))
    left, right = {
        Setting.MEADOW: (("race_windmill", 350, 100, 0.9), ("tree", 830, 170, 1.1)),
        Setting.COAST: (("race_boat", 370, 190, 0.8), ("race_palm", 780, 90, 1.2)),
        Setting.CITY: (("race_tower", 370, 30, 0.75), ("race_flats", 830, 110, 0.9)),
    }[setting]
    return land + road + svg.placed(*left) + svg.placed(*right) + svg.placed("race_car", 490, 330, 1.5, paint)


def _hex(colour: Colour) -> str:
    return svg.tinted(svg.TINT, colour)
