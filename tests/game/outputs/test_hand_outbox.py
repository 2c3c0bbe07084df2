import math

import pytest

from game.outputs.backlog import Backlog
from game.outputs.hand import CLOSE, IDLE, OPEN, HandOutbox, level_byte


@pytest.fixture
def outbox():
    """Playing, and closed at time 0."""
    outbox = HandOutbox(gap_s=0.1, keepalive_s=0.5)
    outbox.play()
    outbox.want(CLOSE, 0)
    assert sent(outbox, 0) == CLOSE
    return outbox


def sent(outbox, *times_s):
    return b"".join(taken[0] if (taken := outbox.take(now_s)) else b"-" for now_s in times_s)


def test_within_the_rate_limit_only_the_newest_command_is_kept(outbox):
    for level in (0.1, 0.2, 0.3):
        outbox.want(level_byte(level), 0.01)
    assert outbox.delay_s(0.04) == pytest.approx(0.06)
    assert sent(outbox, 0.09, 0.1, 0.3) == b"-\x9e-"


def test_idle_does_not_swallow_the_posture_before_it(outbox):
    outbox.want(OPEN, 0.01)
    outbox.want(IDLE, 0.02)
    assert sent(outbox, 0.1, 0.15, 0.25) == OPEN + b"-" + IDLE


def test_the_safe_state_jumps_the_rate_limit_and_survives_a_quick_resume(outbox):
    outbox.make_safe()
    outbox.play()
    outbox.want(CLOSE, 0.01)
    assert sent(outbox, 0.01, 0.02, 0.2) == OPEN + b"-" + CLOSE


def test_commands_during_a_pause_are_never_sent(outbox):
    outbox.make_safe()
    outbox.want(CLOSE, 0.2)
    outbox.play()
    assert sent(outbox, 0.3, 0.5, 1.5) == OPEN + b"--"


def test_the_keep_alive_repeats_the_last_command_while_the_game_lives(outbox):
    heard = b""
    for step in range(1, 17):
        outbox.alive(step / 4)
        heard += sent(outbox, step / 4)
    assert heard == (b"-" + CLOSE) * 8


def test_a_frozen_game_opens_the_hand_and_it_stays_open(outbox):
    assert sent(outbox, 1.5, 2.1, 3) == CLOSE + OPEN + b"-"
    outbox.alive(3.5)
    assert sent(outbox, 3.6) == b"-"


def test_a_board_that_comes_back_is_opened_and_then_told_the_present_posture(outbox):
    outbox.want(IDLE, 0.5)
    outbox.connected()
    assert sent(outbox, 0.5, 0.75, 1.0) == OPEN + CLOSE + IDLE


def test_levels_stay_inside_their_bytes():
    assert [level_byte(level)[0] for level in (-1, 0, 0.5, 1, 7, math.nan)] == [128, 128, 178, 228, 228, 0]


def test_a_backlog_keeps_order_and_ages_and_drops_what_is_stale():
    backlog = Backlog()
    backlog.add("stale", 0, keeps_s=1)
    backlog.add("stop", 0)
    backlog.add("fresh", 4.5, keeps_s=1)
    assert [backlog.take(5) for _ in range(3)] == [("stop", 5), ("fresh", 0.5), None]
