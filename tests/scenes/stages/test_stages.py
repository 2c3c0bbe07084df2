from dataclasses import replace
from itertools import pairwise

import pygame
import pytest

from decoder.realtime.decision import Hold, Pace
from game.rules.level import Scenario
from scenes.stages import STAGES, circuit, thumbnail
from scenes.stages.dodge import PAINTS
from scenes.stages.posters import POSTERS
from scenes.stages.pull import Pull
from tests.scenes.stages.rehearsal import ABOVE_CONSOLE, Rehearsal, canvas, centre_of, changed

SKIN, DRYER, OWN_CAR, RACER = (242, 191, 155), (212, 82, 79), (27, 147, 160), (36, 70, 92)
FIRST_OTHER_CAR, WATER = (226, 100, 84), (111, 192, 228)
SLEEVE, BANDS = (42, 143, 155), {"left": (0, 114, 178), "right": (230, 159, 0)}
ROAD_AHEAD = pygame.Rect(420, 220, 440, 128)
ROADSIDE = pygame.Rect(0, 190, 240, 300)
OWN_LANE = pygame.Rect(380, 400, 520, 90)


def test_every_scenario_has_a_stage_and_a_thumbnail_of_its_own():
    canvas()
    assert set(STAGES) == set(Scenario)
    images = [thumbnail(name, (260, 150)) for name in STAGES]
    for image, other in zip(images, images[1:] + images[:1], strict=True):
        assert image.get_size() == (260, 150)
        assert (image.get_at((0, 0)).a, image.get_at((12, 0)).a, image.get_at((259, 130)).a) == (0, 255, 255)
        assert changed(image, other).mean() > 0.4


def test_levels_that_share_a_scenario_have_pictures_of_their_own():
    canvas()
    for scenario, level in POSTERS:
        assert changed(thumbnail(scenario, (260, 150)), thumbnail(scenario, (260, 150), level)).mean() > 0.15


@pytest.mark.parametrize("pace", Pace)
@pytest.mark.parametrize("scenario", ["training", "bathroom", "highway", "dodge", "hand"])
def test_the_world_follows_the_pull_between_hits_and_eases_back(scenario, pace):
    play = Rehearsal(scenario, pace=pace, hits=10, reduced_motion=True)
    seen = {
        "bathroom": (0, 60, 350, 660),
        "highway": (0, 60, 1280, 230),
        "dodge": OWN_LANE.clip(0, 0, 640, 720),
    }.get(scenario, ABOVE_CONSOLE)
    still, weak, strong, back = (play.pull("left_hand", strength).picture() for strength in (0, 0.3, 0.9, 0))
    assert changed(still, weak, seen).sum() > 1000
    assert changed(weak, strong, seen).sum() > 1000
    assert changed(still, back, seen).sum() < changed(still, weak, seen).sum() / 4


def test_evidence_that_gave_a_command_does_not_pull_again():
    play = Rehearsal("bathroom", hits=3)
    pull = Pull(play.snapshot)
    for changes, expected in (({"commands": 1}, 0), ({}, 0), ({"evidence": {"left_hand": 0.2}}, 0.2)):
        play.snapshot = replace(play.snapshot, **{"evidence": {"left_hand": 1.0}} | changes)
        pull.update(play.snapshot, 0.02)
        assert pull.now["left_hand"] == expected


@pytest.mark.parametrize("scenario", ["training", "hand", "race"])
def test_imagery_too_faint_to_be_told_from_rest_still_pulls_a_little(scenario):
    first = Rehearsal(scenario, classes=("left_hand", "right_hand")).snapshot
    pull, pulls = Pull(first), []
    for share, hold in ((0.5, Hold.REST), (0.6, Hold.REST), (0.9, Hold.REST), (0.9, Hold.MUSCLE)):
        pull.update(replace(first, probabilities={"left_hand": share, "right_hand": 1 - share}, hold=hold), 0.02)
        pulls.append(pull.now["left_hand"])
    even, faint, clearer, spoilt = pulls
    assert even == spoilt == 0 < faint < clearer < 0.3


def test_bathroom_hand_fetches_the_dryer_lifts_it_and_carries_it_across():
    play = Rehearsal("bathroom", classes=("right_hand", "feet", "hand_open"), hits=2)
    room = pygame.Rect(0, 190, 1030, 300)
    pictures = [play.picture()] + [play.hit(2).picture() for _ in range(3)]
    hands, dryers = ([centre_of(image, colour, room) for image in pictures] for colour in (SKIN, DRYER))
    assert hands[0] is None
    assert hands[1].distance_to(dryers[1]) < 80
    assert dryers[2].y < dryers[1].y - 60
    assert dryers[3].x < 400 < 800 < dryers[2].x
    assert centre_of(play.hit(2, seconds=5).picture(), SKIN, room) is None


def arms_at_work(picture):
    """The sides whose wristband is up in the scene. Each sleeve must run to the screen's edge."""
    sides = [side for side, band in BANDS.items() if centre_of(picture, band, pygame.Rect(0, 300, 1280, 240))]
    for side in sides:
        assert centre_of(picture, SLEEVE, pygame.Rect(0 if side == "left" else 640, 718, 640, 2))
    return sides


def test_in_the_bathroom_the_imagined_hand_takes_the_dryer():
    play = Rehearsal("bathroom", classes=("right_hand", "jaw", "left_hand", "feet"))
    assert [arms_at_work(play.hit().picture()) for _ in range(3)] == [["right"], ["left"], ["left"]]


@pytest.mark.parametrize(
    ("classes", "affected", "side"),
    [
        (("hand_close", "hand_open"), "", "right"),
        (("hand_close", "hand_open"), "left", "left"),
        (("left_hand", "rest"), "", "left"),
        (("right_hand", "left_hand"), "left", "right"),
    ],
)
def test_the_grasping_arm_is_the_imagined_one_or_else_the_affected_one(classes, affected, side):
    assert arms_at_work(Rehearsal("hand", classes=classes, player={"affected_side": affected}).picture()) == [side]


def test_a_resting_arm_moves_with_its_own_class_only():
    play = Rehearsal("training", reduced_motion=True)
    moved = changed(play.picture(), play.pull("right_hand", 0.8).picture(), (0, 530, 1280, 190))
    assert moved[930:].sum() > 5000
    assert not moved[:350].any()


@pytest.mark.parametrize("scenario", ["training", "bathroom", "hand"])
def test_the_feet_pedal_while_they_are_imagined_and_only_then(scenario):
    play, shoe = Rehearsal(scenario, classes=("feet", "jaw"), reduced_motion=True), pygame.Rect(250, 480, 105, 240)

    def stroke_px(name):
        play.pull(name, 0.8)
        heights = [centre_of(play.wait(0.2).picture(), (0, 158, 115), shoe).y for _ in range(5)]
        return max(heights) - min(heights)

    assert stroke_px("feet") > 25
    assert stroke_px("jaw") < 1


def test_the_mirror_shows_a_mouth_that_opens_with_the_jaw_while_that_is_asked_for():
    play, glass = Rehearsal("bathroom", classes=("right_hand", "jaw", "feet")), pygame.Rect(560, 190, 160, 185)
    assert centre_of(play.pull("jaw", 0.9).picture(), SKIN, glass) is None
    shut = play.hit().pull("jaw", 0).picture()
    assert not changed(shut, play.pull("feet", 0.9).picture(), glass).any()
    assert changed(shut, play.pull("jaw", 0.9).picture(), glass).sum() > 500


@pytest.mark.parametrize("scenario", ["bathroom", "hand", "highway", "dodge"])
def test_what_a_player_has_won_shows(scenario):
    won = {"car": "rose", "keepsakes": ("robot", "from_a_later_version", "cactus")}
    assert changed(Rehearsal(scenario).picture(), Rehearsal(scenario, player=won).picture()).sum() > 500


@pytest.mark.parametrize("hits", [2, 20])
def test_bathroom_lights_a_lamp_for_a_hit_and_nothing_moves_for_a_miss(hits):
    play = Rehearsal("bathroom", classes=("right_hand", "feet"), hits=hits)
    before = play.picture()
    assert not changed(before, play.miss().picture(), ABOVE_CONSOLE).any()
    lit = changed(before, play.hit().picture(), (488, 78, 304, 100))
    assert 6 < lit.any(axis=1).sum() <= 18
    assert not lit[:, 26:].any()


def test_highway_car_stays_on_the_road_and_drives_one_lap():
    play = Rehearsal("highway", reduced_motion=True)
    whole = pygame.Rect(0, 60, 1280, 660)
    places = [centre_of(play.picture(panel=False), RACER, whole)]
    assert centre_of(play.miss().picture(panel=False), RACER, whole).distance_to(places[0]) < 2
    places += [centre_of(play.hit().picture(panel=False), RACER, whole) for _ in range(4)]
    for quarter, place in enumerate(places):
        assert place.distance_to(circuit.place(quarter / 4)) < 70
    assert places[0].x < circuit.place(0).x < places[-1].x


def test_the_circuit_keeps_clear_of_the_console():
    console = pygame.Rect(238, STAGES["highway"].console_top, 804, 168).inflate(circuit.ROAD_PX, circuit.ROAD_PX)
    assert not any(console.collidepoint(point) for point in circuit.centre_line())


def test_dodge_steers_away_on_a_hit_and_returns_to_the_middle():
    play = Rehearsal("dodge").wait(3)
    assert centre_of(play.picture(), FIRST_OTHER_CAR, ROAD_AHEAD).x > 670
    assert centre_of(play.hit(seconds=0.6).picture(), OWN_CAR, OWN_LANE).x < 530
    assert centre_of(play.wait(2).picture(), OWN_CAR, OWN_LANE).x == pytest.approx(640, abs=6)


@pytest.mark.parametrize(("lives", "ends_at"), [(1, 772), (3, 640)])
def test_dodge_crashes_into_the_other_lane_and_drives_on_only_with_a_life_left(lives, ends_at):
    play = Rehearsal("dodge", lives=lives).wait(3)
    assert centre_of(play.miss(seconds=1.1).picture(), OWN_CAR, OWN_LANE).x > 750
    after = play.wait(2).picture()
    assert centre_of(after, OWN_CAR, OWN_LANE).x == pytest.approx(ends_at, abs=6)
    assert (centre_of(after, FIRST_OTHER_CAR, ROAD_AHEAD) is None) == (lives > 1)


@pytest.mark.parametrize("pace", Pace)
def test_oncoming_cars_never_wait_and_another_follows_one_that_has_passed(pace):
    play = Rehearsal("dodge", pace=pace, reduced_motion=True)
    pictures = [play.wait(0.7).picture() for _ in range(12)]
    assert all(changed(a, b, ROAD_AHEAD).sum() > 200 for a, b in pairwise(pictures))
    heights = [place.y for image in pictures if (place := centre_of(image, FIRST_OTHER_CAR, ROAD_AHEAD))][:3]
    assert heights == sorted(heights)
    assert any(centre_of(image, PAINTS[1], ROAD_AHEAD) for image in pictures)


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_reduced_motion_stops_the_scrolling(reduced_motion):
    play = Rehearsal("dodge", reduced_motion=reduced_motion).wait(0.3)
    assert changed(play.picture(), play.wait(0.8).picture(), ROADSIDE).any() != reduced_motion


def test_hand_lifts_an_object_sets_it_on_the_tray_and_shelves_it():
    play = Rehearsal("hand", classes=("right_hand", "rest", "feet"))
    table, shelf = pygame.Rect(400, 220, 600, 270), (930, 130, 300, 82)
    start = play.picture()
    pictures = [start, play.hit().picture(), play.hit().picture()]
    standing, lifted, arrived = (centre_of(image, WATER, table) for image in pictures)
    assert lifted.y < standing.y - 30
    assert arrived.x > standing.x + 200
    assert not changed(start, pictures[-1], shelf).any()
    done = play.hit().picture()
    assert centre_of(done, WATER, table) is None
    assert changed(start, done, shelf).any()


def test_hand_obeys_a_wrong_order_to_open_without_losing_the_object():
    play = Rehearsal("hand")
    release = [*play.snapshot.actions][-1]
    carrying = play.hit().picture()
    assert changed(carrying, play.command(release, seconds=0.7).picture(), ABOVE_CONSOLE).sum() > 5000
    assert not changed(carrying, play.wait(2).picture(), ABOVE_CONSOLE).any()


def test_training_lifts_the_likely_class_and_marks_the_detected_one():
    play = Rehearsal("training", classes=("feet", "jaw"), reduced_motion=True)
    high = play.wait(4, probabilities={"feet": 0.9, "jaw": 0.1}, evidence={"feet": 0.6}).picture()
    assert centre_of(high, (0, 158, 115)).y < centre_of(high, (204, 121, 167)).y - 120
    marked = changed(high, play.command("feet", 0.8).picture(), ABOVE_CONSOLE)
    assert marked[:640].sum() > 500
    assert not marked[670:].any()
