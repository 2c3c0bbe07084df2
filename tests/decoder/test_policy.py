import pytest

from decoder.decision import Estimate, Hold, Pace, Thresholds
from decoder.policy import Policy

LEFT, RIGHT = {"left_hand": 0.9, "right_hand": 0.1}, {"left_hand": 0.1, "right_hand": 0.9}


def commands(policy, start_s, end_s, probabilities, every=1, **more):
    ticks = range(round(start_s * 10), round(end_s * 10), every)
    decisions = [policy.update(Estimate(tick / 10, probabilities, **more)) for tick in ticks]
    return [(decision.time_s, decision.command) for decision in decisions if decision.command]


def fluid():
    return Policy(tuple(LEFT), Pace.FLUID, Thresholds(evidence=0.3, rest=0.6, refractory_s=0.5))


def test_classic_decides_once_a_window():
    policy = Policy(tuple(LEFT), Pace.CLASSIC, Thresholds())
    assert commands(policy, 0, 6.1, LEFT) == [(2.0, "left_hand"), (4.0, "left_hand"), (6.0, "left_hand")]


def test_fluid_builds_evidence_then_pauses():
    assert [time_s for time_s, _ in commands(fluid(), 2, 6, LEFT)] == [2.8, 4.1, 5.4]


def test_weaker_evidence_takes_longer_and_a_faint_bias_never_commands():
    assert commands(fluid(), 2, 9, {"left_hand": 0.7, "right_hand": 0.3})[0][0] > 3.5
    assert not commands(fluid(), 2, 120, {"left_hand": 0.55, "right_hand": 0.45})


def test_a_decoder_that_skips_windows_commands_as_soon():
    assert commands(fluid(), 2, 4, LEFT, every=2)[0][0] == 2.8


def test_evidence_from_before_a_cue_change_does_not_count():
    policy = fluid()
    assert not commands(policy, 2, 2.8, LEFT)
    policy.restart(2.8)
    assert not commands(policy, 2.8, 4.8, LEFT)  # these windows still hold the old imagery
    assert commands(policy, 4.8, 6, RIGHT) == [(5.6, "right_hand")]


@pytest.mark.parametrize(("more", "shown"), [({"rest": 0.7}, Hold.REST), ({"hold": Hold.MUSCLE}, Hold.MUSCLE)])
def test_a_hold_stops_commands_and_is_shown(more, shown):
    policy = fluid()
    assert not commands(policy, 2, 20, LEFT, **more)
    assert policy.update(Estimate(20, LEFT, **more)).hold is shown


def test_with_a_memory_a_brief_lapse_of_the_rest_module_commands_nothing():
    policy = Policy(tuple(LEFT), Pace.FLUID, Thresholds(rest_memory_s=4))
    assert not commands(policy, 2, 12, LEFT, rest=0.9)
    assert 14.5 < commands(policy, 12, 20, LEFT, rest=0.1)[0][0] < 16


def test_patience_lets_a_stuck_player_through_now_and_then():
    policy = Policy(tuple(LEFT), Pace.FLUID, Thresholds(patience_s=25))
    assert [round(time_s) for time_s, _ in commands(policy, 2, 62, LEFT, rest=0.9)] == [27, 53]
    assert not commands(policy, 62, 120, LEFT, hold=Hold.MUSCLE)


def test_only_the_classes_in_play_compete():
    assert commands(fluid(), 2, 3, {"feet": 0.9, "left_hand": 0.09, "right_hand": 0.01}) == [(2.8, "left_hand")]
