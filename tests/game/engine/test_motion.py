import pytest

from game.engine.motion import Glide, approach, ease, ease_out, span, swell


@pytest.mark.parametrize("curve", [ease, ease_out])
def test_curves_rise_from_zero_to_one_and_hold_still_outside(curve):
    values = [curve(step / 10) for step in range(-5, 16)]
    assert values == sorted(values)
    assert set(values[:6]) == {0}
    assert set(values[-6:]) == {1}


def test_swell_comes_back_and_span_runs_either_way():
    assert [swell(share) for share in (-1, 0.5, 1, float("inf"))] == pytest.approx([0, 1, 0, 0])
    assert (span(3, 2, 6), span(3, 6, 2)) == (0.25, 0.75)


def test_following_does_not_depend_on_the_frame_rate():
    fine, value = Glide(), 0.0
    for _ in range(30):
        fine.follow(1, 0.01)
        value = approach(value, 1, 0.01, 0.2)
    assert fine.value == pytest.approx(Glide().follow(1, 0.3))
    assert value == pytest.approx(approach(0, 1, 0.3, 0.2))


def test_a_glide_starts_gently_and_arrives_in_its_time_without_overshoot():
    glide = Glide(travel_s=1.0)
    path = [glide.follow(1, 0.01) for _ in range(300)]
    assert path[0] < 0.005
    assert path[99] > 0.98
    assert max(path) <= 1
