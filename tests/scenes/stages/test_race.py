from dataclasses import replace

import numpy as np
import pygame
import pytest

from decoder.classes import STANDARD
from decoder.realtime.decision import Pace
from game.engine import theme
from game.rules.car import Gear
from game.rules.course import Course
from game.rules.layout import duties, race_track
from game.rules.level import Setting, find_level
from game.rules.snapshot import RaceState, Snapshot
from scenes.stages.keepsakes import USUAL_PAINT
from scenes.stages.race.looks import LOOKS
from scenes.stages.race.ribbon import Ribbon
from scenes.stages.race.stage import RUN_OUT_M, Race
from scenes.stages.race.view import TrackView
from tests.scenes.stages.rehearsal import ABOVE_CONSOLE, canvas, centre_of, changed

CASTING = {name: name for name in STANDARD}
TRACK = race_track(find_level("race"), CASTING, 0)
CAR = ABOVE_CONSOLE.move_to(top=340, height=170)


def picture(cue, setting=Setting.MEADOW, evidence=None, way=0.5, **state):
    image = canvas()
    index = next(index for index, step in enumerate(TRACK.steps) if step.cue == cue)
    race = RaceState(TRACK, setting, TRACK.starts_m[index] + way * TRACK.lengths_m[index], **state)
    actions = {name: action for action, name in duties(find_level("race"), CASTING)}
    now = Snapshot(Course(TRACK.steps, index=index), STANDARD, Pace.FLUID, actions, race=race)
    stage = Race(now)
    for _ in range(20):
        stage.update(replace(now, evidence=evidence or {}), 0.25, reduced_motion=True)
    stage.draw(image)
    return image


@pytest.mark.parametrize(("name", "side"), [("left_hand", -1), ("right_hand", 1)])
def test_the_car_steers_with_the_evidence_before_any_command(name, side):
    plain, pulled = (centre_of(picture(name, evidence={name: level}), USUAL_PAINT, CAR) for level in (0, 0.8))
    assert side * (pulled.x - plain.x) > 50


def test_a_tunnel_lights_up_with_the_evidence():
    assert changed(picture("jaw"), picture("jaw", evidence={"jaw": 0.8})).mean() > 0.5


def test_speed_and_a_ghost_can_be_seen():
    plain = picture("rest")
    for state in ({"gear": Gear.SLOW}, {"gear": Gear.FLYING}, {"best_m": 40.0}):
        assert changed(plain, picture("rest", **state), ABOVE_CONSOLE.move_to(top=130, height=380)).sum() > 500


def test_the_settings_differ():
    meadow, coast, city = (picture("feet", setting) for setting in Setting)
    assert min(changed(*pair).mean() for pair in ((meadow, coast), (coast, city), (meadow, city))) > 0.3


UNPAINTED = (255, 0, 255)


def track_at(cue, past_start_m, setting=Setting.MEADOW, image=None):
    image, look = image or canvas(), LOOKS[setting]
    image.fill(UNPAINTED)
    start_m = next(at_m for at_m, step in zip(TRACK.starts_m, TRACK.steps, strict=False) if step.cue == cue)
    TrackView(Ribbon(TRACK, look), look).draw(image, start_m + past_start_m, 6.6, 1.0, [], calm=False)
    return image


@pytest.mark.parametrize("setting", Setting)
def test_every_pixel_is_painted_all_along_the_track(setting):
    image, look = canvas(), LOOKS[setting]
    view = TrackView(Ribbon(TRACK, look), look)
    for car_m in np.arange(0, TRACK.length_m + RUN_OUT_M, 23.7):
        image.fill(UNPAINTED)
        view.draw(image, car_m, 6.6, 0.5, [], calm=False)
        assert pygame.mask.from_threshold(image, UNPAINTED, (1, 1, 1, 255)).count() == 0, car_m


@pytest.mark.parametrize(("name", "side"), [("left_hand", -1), ("right_hand", 1)])
def test_the_road_runs_straight_under_the_car_and_bends_ahead(name, side):
    image, road = track_at(name, 20), LOOKS[Setting.MEADOW].road
    under, ahead = (centre_of(image, road, pygame.Rect(0, top, 1280, 30)).x for top in (520, 310))
    assert under == pytest.approx(640, abs=2)
    assert side * (ahead - 640) > 15


def test_the_sign_of_the_coming_section_shows_from_inside_a_tunnel():
    index = next(at for at, step in enumerate(TRACK.steps[1:]) if TRACK.steps[at].cue == "jaw" != step.cue)
    past_first_m = TRACK.starts_m[index] - TRACK.starts_m[[step.cue for step in TRACK.steps].index("jaw")]
    colour = theme.class_colour(TRACK.steps[index + 1].cue)
    assert centre_of(track_at("jaw", past_first_m + 10), colour, pygame.Rect(600, 160, 80, 45))


def test_the_ground_has_the_same_colours_in_another_pixel_format():
    other = pygame.Surface((1280, 720), pygame.SRCALPHA, 32, (0xFF, 0xFF00, 0xFF0000, 0xFF000000))
    assert not changed(track_at("feet", 30), track_at("feet", 30, image=other)).any()
    assert other.get_at((5, 715)).a == 255
