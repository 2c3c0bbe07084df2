from dataclasses import replace
from itertools import combinations

import pygame
import pytest

from decoder.realtime.decision import Hold, Pace
from game.engine import theme
from scenes.hud import svg
from scenes.hud.confetti import LIFE_S, Confetti
from scenes.stages import STAGES
from tests.scenes.stages.rehearsal import ABOVE_CONSOLE, CONSOLE, STANDING, Rehearsal, canvas, changed

NOTE = pygame.Rect(576, 618, 328, 36)
BARS = pygame.Rect(798, 528, 236, 152)
METER = pygame.Rect(576, 660, 328, 16)
RESERVED = pygame.Rect(760, 0, 520, 56)


@pytest.mark.parametrize("pace", Pace)
@pytest.mark.parametrize("scenario", [name for name in STAGES if name != "training"])
def test_a_run_with_a_labs_own_class_is_drawn_to_its_end_without_posing_new_art(scenario, pace, monkeypatch):
    play = Rehearsal(scenario, classes=("feet", "count_backwards"), pace=pace, lives=2)
    monkeypatch.setattr(svg, "render", lambda *_: pytest.fail("rendered during play"))
    play.miss(seconds=0.5).picture()
    while not play.snapshot.course.over:
        assert not play.view.settled
        play.hit(seconds=0.1).picture()
        play.wait(0.5).picture(panel=False)
    assert not play.view.settled
    play.wait(1.5).picture()
    assert play.view.settled


def test_what_is_asked_for_shows_with_the_panel_hidden_and_only_the_panel_moves():
    play = Rehearsal("bathroom")
    assert changed(play.wait(0.1).picture(), play.wait(0.3).picture()).any()
    asked = play.picture(panel=False)
    assert not changed(asked, play.wait(0.3).picture(panel=False)).any()
    assert changed(asked, play.hit().picture(panel=False), (476, 560, 328, 52)).sum() > 1500


def test_a_hit_a_miss_and_each_hold_look_different_and_fade():
    play = Rehearsal("bathroom", hits=5)
    plain = play.picture()
    notes = [plain, play.hit(seconds=0.5).picture(), play.miss(seconds=0.5).picture()]
    notes += [play.wait(3, hold=hold).picture() for hold in Hold if hold is not Hold.REST]
    for first, second in combinations(notes, 2):
        assert changed(first, second, NOTE).sum() > 300
    assert not changed(plain, play.wait(2, hold=None).picture(), NOTE).any()


@pytest.mark.parametrize("scenario", ["bathroom", "highway", "dodge", "hand"])
def test_praise_for_a_hit_never_stands_beside_the_next_cue(scenario):
    play = Rehearsal(scenario).hit(seconds=0.3)
    assert not changed(play.picture(), play.wait(2).picture(), NOTE).any()


@pytest.mark.parametrize(("scenario", "told"), [("training", True), ("hand", False), ("race", False)])
def test_only_in_free_practice_is_a_player_told_that_they_rest(scenario, told):
    play = Rehearsal(scenario)
    assert changed(play.picture(), play.wait(2, hold=Hold.REST).picture(), NOTE).any() == told


def test_closed_eyes_are_mentioned_only_when_they_last():
    play = Rehearsal("hand")
    plain = play.picture()
    brief, lasting = (play.wait(1.5, hold=Hold.EYES_CLOSED).picture() for _ in range(2))
    assert (changed(plain, brief, NOTE).any(), changed(plain, lasting, NOTE).any()) == (False, True)


def test_an_idle_keyboard_player_still_sees_which_key_to_hold():
    play, keys = Rehearsal("bathroom"), {"left_hand": "left"}
    assert not changed(play.picture(keys=keys), play.wait(2, hold=Hold.REST).picture(keys=keys), NOTE).any()


def test_a_bar_is_as_long_as_its_probability():
    play = Rehearsal("bathroom")
    empty = play.picture(bars=True)
    lengths = [
        changed(empty, play.wait(2, probabilities={"feet": share}).picture(bars=True), BARS).any(axis=1).sum()
        for share in (0.4, 0.8)
    ]
    assert lengths[1] == pytest.approx(2 * lengths[0], abs=5)
    assert lengths[0] > 60
    play.reduced_motion = True
    assert not changed(play.wait(0.1).picture(), play.wait(1, probabilities={}).picture(), CONSOLE).any()


@pytest.mark.parametrize(
    ("pace", "progress"), [(Pace.CLASSIC, {"turn_share": 0.5}), (Pace.FLUID, {"evidence": {"left_hand": 0.46}})]
)
def test_the_way_to_the_next_command_shows(pace, progress):
    play = Rehearsal("bathroom", pace=pace)
    grown = changed(play.picture(), play.wait(2, **progress).picture(), METER)
    assert grown.any(axis=1).sum() == pytest.approx(150, abs=3)


@pytest.mark.parametrize("keys", [("a", "b"), ("up", "down")])
def test_key_caps_appear_by_the_bars(keys):
    play = Rehearsal("bathroom")
    first, second = (play.picture(keys={"jaw": key}, bars=True) for key in keys)
    assert changed(first, second, BARS).any()
    assert changed(first, second).sum() == changed(first, second, CONSOLE).sum()


@pytest.mark.parametrize("lives", [3, 5])
def test_clock_streak_and_lives_show_and_leave_the_top_right_free(lives):
    play = Rehearsal("dodge", title="A very long title " * 9, lives=lives)
    pictures = [play.picture(), play.wait(1, time_s=7200.0).picture(), play.wait(1, streak=120).picture()]
    pictures.append(play.wait(1, course=replace(play.snapshot.course, misses=1)).picture())
    for first, second in combinations(pictures, 2):
        assert changed(first, second, STANDING).any()
    assert not changed(Rehearsal("dodge").picture(), pictures[-1], RESERVED).any()


def test_only_a_finish_brings_confetti_and_reduced_motion_drops_it():
    calm, lively = (Rehearsal("bathroom", reduced_motion=reduced).hit(3) for reduced in (True, False))
    assert not changed(calm.picture(), lively.picture(), ABOVE_CONSOLE).any()
    assert changed(calm.hit(seconds=1).picture(), lively.hit(seconds=1).picture(), ABOVE_CONSOLE).sum() > 2000


@pytest.mark.parametrize("scenario", [name for name in STAGES if name not in ("dodge", "race")])  # their cars roll
def test_with_reduced_motion_nothing_moves_by_itself(scenario):
    play = Rehearsal(scenario, reduced_motion=True).wait(2)
    assert not changed(play.picture(), play.wait(0.4).picture()).any()


def test_confetti_clears_away():
    confetti, blank, image = Confetti(), canvas(), canvas()
    confetti.update(LIFE_S)
    confetti.draw(image)
    assert confetti.done
    assert not changed(blank, image).any()


def test_confetti_keeps_to_its_box():
    box = pygame.Rect(64, 128, 276, 132)
    confetti, blank, image = Confetti(box), canvas(), canvas()
    for _ in range(6):
        confetti.update(LIFE_S / 7)
        confetti.draw(image)
    assert changed(blank, image).sum() == changed(blank, image, box).sum() > 0


def test_a_countdown_does_not_hide_the_cue():
    for scenario, stage in STAGES.items():
        disc = pygame.Rect(0, 0, 144, 144).move_to(center=Rehearsal(scenario).view.focus)
        assert STANDING.bottom < disc.top < disc.bottom < stage.console_top < theme.HEIGHT
