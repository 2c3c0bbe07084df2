import pygame
import pytest

from decoder.decision import Hold, Pace
from game.rules.level import Scenario
from scenes.stages import STAGES, circuit, thumbnail
from tests.scenes.stages.rehearsal import ABOVE_CONSOLE, Rehearsal, canvas, centre_of, changed

SKIN, DRYER, OWN_CAR, RACER = (242, 191, 155), (212, 82, 79), (27, 147, 160), (36, 70, 92)
FIRST_OTHER_CAR, WATER = (226, 100, 84), (111, 192, 228)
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


def test_bathroom_hand_fetches_the_dryer_lifts_it_and_carries_it_left():
    play = Rehearsal("bathroom", hits=2)
    room = pygame.Rect(0, 190, 1030, 300)
    pictures = [play.picture()] + [play.hit(2).picture() for _ in range(3)]
    hands, dryers = ([centre_of(image, colour, room) for image in pictures] for colour in (SKIN, DRYER))
    assert hands[0].x < 300 < 800 < hands[1].x
    assert dryers[2].y < dryers[1].y - 60
    assert dryers[3].x < 400 < 800 < dryers[2].x
    released = play.hit(2, seconds=5).picture()
    assert centre_of(released, SKIN, room).x < centre_of(released, DRYER, room).x - 100


@pytest.mark.parametrize("hits", [2, 20])
def test_bathroom_lights_a_lamp_for_a_hit_and_nothing_moves_for_a_miss(hits):
    play = Rehearsal("bathroom", hits=hits)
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
    assert centre_of(play.picture(), FIRST_OTHER_CAR, ROAD_AHEAD).x > 680
    assert centre_of(play.hit(seconds=0.6).picture(), OWN_CAR, OWN_LANE).x < 530
    assert centre_of(play.wait(2).picture(), OWN_CAR, OWN_LANE).x == pytest.approx(640, abs=6)


@pytest.mark.parametrize(("lives", "ends_at"), [(1, 772), (3, 640)])
def test_dodge_crashes_into_the_other_lane_and_drives_on_only_with_a_life_left(lives, ends_at):
    play = Rehearsal("dodge", lives=lives).wait(3)
    assert centre_of(play.miss(seconds=1.1).picture(), OWN_CAR, OWN_LANE).x > 750
    after = play.wait(2).picture()
    assert centre_of(after, OWN_CAR, OWN_LANE).x == pytest.approx(ends_at, abs=6)
    assert (centre_of(after, FIRST_OTHER_CAR, ROAD_AHEAD) is None) == (lives > 1)


def test_dodge_car_comes_with_the_turn_and_does_not_back_off_when_the_turn_is_held():
    play = Rehearsal("dodge", pace=Pace.CLASSIC)
    heights = [centre_of(play.wait(2, turn_share=share).picture(), FIRST_OTHER_CAR, ROAD_AHEAD).y for share in (0.5, 1)]
    assert heights[1] > heights[0] + 40
    held = play.wait(1, turn_share=0.1, hold=Hold.BLINK).picture()
    assert centre_of(held, FIRST_OTHER_CAR, ROAD_AHEAD).y == pytest.approx(heights[1], abs=2)


def test_dodge_comes_to_a_stop_while_it_waits_for_a_command():
    play = Rehearsal("dodge").wait(8)
    assert not changed(play.picture(), play.wait(30).picture(), ABOVE_CONSOLE).any()


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_reduced_motion_stops_the_scrolling(reduced_motion):
    play = Rehearsal("dodge", reduced_motion=reduced_motion).wait(0.3)
    assert changed(play.picture(), play.wait(0.8).picture(), ROADSIDE).any() != reduced_motion


def test_hand_lifts_an_object_sets_it_on_the_tray_and_shelves_it():
    play = Rehearsal("hand")
    table, shelf = pygame.Rect(400, 220, 560, 270), (930, 130, 300, 82)
    start = play.picture()
    pictures = [start, play.hit().picture(), play.hit().picture()]
    standing, lifted, arrived = (centre_of(image, WATER, table) for image in pictures)
    assert lifted.y < standing.y - 30
    assert arrived.x > standing.x + 200
    assert not changed(start, pictures[-1], shelf).any()
    done = play.hit().picture()
    assert centre_of(done, WATER, table) is None
    assert changed(start, done, shelf).any()


def test_hand_obeys_a_wrong_command_without_losing_the_object():
    play = Rehearsal("hand")
    _, hold, release = play.snapshot.actions
    spread = play.picture()
    assert changed(spread, play.command(hold).picture(), ABOVE_CONSOLE).sum() > 1000
    assert not changed(spread, play.command(release).picture(), ABOVE_CONSOLE).any()
    carrying = play.hit().picture()
    assert changed(carrying, play.command(release, seconds=0.7).picture(), ABOVE_CONSOLE).sum() > 5000
    assert not changed(carrying, play.wait(2).picture(), ABOVE_CONSOLE).any()


def test_training_lifts_the_likely_class_and_marks_the_detected_one():
    play = Rehearsal("training", classes=("feet", "jaw"), reduced_motion=True)
    high = play.wait(4, probabilities={"feet": 0.9, "jaw": 0.1}).picture()
    assert centre_of(high, (0, 158, 115)).y < centre_of(high, (204, 121, 167)).y - 120
    marked = changed(high, play.command("feet").picture(), ABOVE_CONSOLE)
    assert marked[:640].sum() > 500
    assert not marked[670:].any()
