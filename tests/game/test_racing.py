"""Whole races and adaptive help, through a run and the store."""

from dataclasses import replace

import pytest

from decoder.realtime.decision import Decision, Hold, Pace
from game.play.preferences import Choices, save_choices
from game.play.race_sham import RaceYoke
from game.rules.assistance import assistance_for
from game.rules.level import Scenario
from study.analysis.analysed_runs import confusion
from study.design.donor import Donor
from study.storage.rows import STAND_IN
from study.storage.run_data import ClassHits
from tests.game.play.test_run import new_run, played

ONE_HAND = ("left_hand", "rest")


@pytest.mark.parametrize("only", ["", "left_hand,rest"])
def test_the_command_line_races_in_fluid_pace(cli, only):
    told = cli("play", "race", "--source", "scripted:1.0", "--classes", only, "--headless", "--json").json
    assert (told["pace"], told["completed"], told["stars"]) == ("fluid", True, 3)
    assert told["time_s"] < 0.8 * told["chance_time_s"]
    assert set(told["class_hit_rates"].values()) == {1}


@pytest.mark.parametrize("only", [(), ONE_HAND])
def test_a_races_hit_rates_follow_from_its_stored_decisions(store, only):
    run = played(store, "race", "scripted:0.7", only=only)
    counts = confusion(store.turns(run.id))
    for score in store.runs()[0].outcome.class_scores:
        asked = sum(count for (cue, _), count in counts.items() if cue == score.name)
        assert (score.hits, score.decisions) == (counts[score.name, score.name], asked)
        assert asked > 5


def test_the_ghost_is_the_best_race_and_stays_out_of_plans(store):
    assert new_run(store, "race", "scripted:1").snapshot.race.best_m is None
    played(store, "race", "scripted:1")
    played(store, "race", "scripted:0.3")
    race = played(store, "race", "scripted:0.5", seed=4).snapshot.race
    assert race.best_m == race.track.length_m
    assert new_run(store, "race", "scripted:1", plan_hash="abc").snapshot.race.best_m is None


@pytest.mark.parametrize("only", [(), ONE_HAND])
def test_a_sham_race_goes_like_the_donors_whatever_the_player_does(store, only):
    real = played(store, "race", "scripted:0.8", seed=1, only=only)
    donor = Donor(real.id, store.turns(real.id))
    bad, good = (played(store, "race", f"scripted:{skill}", seed=2, only=only, donor=donor) for skill in (0, 1))
    assert bad.outcome == good.outcome
    assert bad.outcome.time_s == pytest.approx(real.outcome.time_s, rel=0.1)
    assert bad.outcome.hit_rate == pytest.approx(real.outcome.hit_rate, abs=0.05)
    truths = confusion(store.turns(bad.id))
    assert truths.total() > 20
    assert all(cue != command for cue, command in truths)


def test_without_a_donor_a_sham_race_shows_a_middling_player(store):
    outcome = played(store, "race", "scripted:0", donor=Donor(STAND_IN, [])).outcome
    assert outcome.completed
    assert 0.35 < outcome.hit_rate < 0.75


def test_the_players_own_blinks_hold_a_sham_command_back():
    yoke = RaceYoke(Donor(STAND_IN, []), None, ("left_hand", "right_hand"), 0, lambda: 1)
    yoke.restart(0, "left_hand")
    blink = Decision(0, {}, {}, hold=Hold.BLINK)
    assert not any(yoke.shown(replace(blink, time_s=tenth / 10)).command for tenth in range(1, 70))
    assert yoke.shown(Decision(7, {}, {}, hold=Hold.REST)).command


def test_help_brings_a_weak_player_to_seven_in_ten_and_leaves_their_hit_rate(store):
    for seed in range(16):
        played(store, "first_lap", "scripted:0.55", seed=seed, tailored=True)
    first, *later = store.runs()
    decisions = sum(run.outcome.decisions for run in later)
    assert first.start.assistance == 0 < later[-1].start.assistance
    assert sum(run.outcome.score for run in later) / decisions == pytest.approx(0.7, abs=0.05)
    turns = [turn for run in later for turn in store.turns(run.id)]
    hits = sum(turn.shown.command == turn.cue for turn in turns)
    assert sum(score.hits for run in later for score in run.outcome.class_scores) == hits
    assert hits / decisions == pytest.approx(0.55, abs=0.06)


def test_help_in_the_hand_follows_the_weakest_movement_there_and_not_other_levels(store):
    played(store, "first_lap", "scripted:1")
    assert [assistance_for(store.runs(), Scenario.HAND, 2, eeg=eeg) for eeg in (False, True)] == [0, 0.3]
    played(store, "hand", "scripted:1", only=ONE_HAND)
    lap, hand = store.runs()
    assert assistance_for([hand, lap], Scenario.HAND, 2, eeg=True) == 0
    scores = (ClassHits("left_hand", 2, 8), ClassHits("rest", 6, 6))
    lopsided = replace(hand, outcome=replace(hand.outcome, class_scores=scores))
    assert assistance_for([lopsided, *[lap] * 5], Scenario.HAND, 2, eeg=True) == 0.6


def test_there_is_no_help_in_standard_levels_in_plans_or_when_turned_off(store):
    played(store, "highway", "scripted:0.3")
    assert new_run(store, "first_lap", "scripted:0.3", tailored=True).setup.assistance > 0
    assert new_run(store, "highway", "scripted:0.3", tailored=True).setup.assistance == 0
    assert new_run(store, "first_lap", "scripted:0.3").setup.assistance == 0
    assert new_run(store, "first_lap", "keyboard", tailored=True).setup.assistance == 0
    save_choices(store, "a", "first_lap", "scripted", Choices(assisted=False))
    assert new_run(store, "first_lap", "scripted:0.3", tailored=True).setup.assistance == 0


def test_a_choice_that_no_longer_fits_the_model_is_passed_over(store):
    save_choices(store, "a", "highway", "scripted", Choices(only=("tongue", "feet")))
    assert len(new_run(store, "highway", "scripted:1", tailored=True).snapshot.classes) == 4


@pytest.mark.parametrize("pace", Pace)
@pytest.mark.parametrize("level", ["first_lap", "quick_bathroom", "hand", "dodge"])
def test_one_hand_against_rest_plays_every_scenario(store, level, pace):
    run = played(store, level, "scripted:1", pace, only=ONE_HAND)
    assert (run.snapshot.classes, run.outcome.completed, run.outcome.hit_rate) == (ONE_HAND, True, 1)
