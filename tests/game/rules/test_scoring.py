import random
from statistics import fmean

import pytest
from scipy import stats

from decoder.classes import STANDARD
from decoder.realtime.decision import Pace
from game.rules import chance
from game.rules.layout import classes_in_play, lay_out
from game.rules.level import find_level
from game.rules.scoring import Scorer, Timing
from study.storage.run_data import Verdict

CLASSIC, FLUID = Timing(Pace.CLASSIC), Timing(Pace.FLUID, 2.0, 0.5)


def scorer_for(name, timing=CLASSIC, seed=0):
    level = find_level(name)
    class_map = {role: role for role in level.roles}
    return Scorer(level, lay_out(level, class_map, seed), classes_in_play(class_map), timing)


def wrong(cue):
    return "left_hand" if cue != "left_hand" else "right_hand"


def play(scorer, hits):
    for count, hit in enumerate(hits, 1):
        scorer.add(2.0 * count, scorer.course.cue if hit else wrong(scorer.course.cue))
    return scorer.outcome(2.0 * len(hits))


def test_the_bathroom_takes_the_mean_over_classes():
    outcome = play(scorer_for("bathroom"), [hit for n in (12, 11, 10, 49) for hit in [False] * (n - 10) + [True] * 10])
    rates = {score.name: round(100 * score.hit_rate, 2) for score in outcome.class_scores}
    assert rates == {"right_hand": 83.33, "jaw": 90.91, "left_hand": 100.0, "feet": 20.41}
    assert round(100 * outcome.hit_rate, 2) == 73.66
    assert outcome.pooled_hit_rate == 40 / 82
    assert (outcome.completed, outcome.par_time_s, outcome.chance_time_s) == (True, 86, 320)


def test_the_highway_pools_its_decisions():
    outcome = play(scorer_for("highway"), [False] * 10 + [True] * 20)
    assert outcome.hit_rate == 20 / 30 != outcome.mean_hit_rate
    assert (outcome.par_time_s, outcome.chance_time_s) == (46, 160)


def test_one_wrong_decision_ends_dodge():
    scorer = scorer_for("dodge")
    outcome = play(scorer, [True] * 4 + [False])
    assert scorer.course.over
    assert (outcome.completed, outcome.score, outcome.verdict) == (False, 4, Verdict.NOT_ABOVE_CHANCE)
    assert (outcome.p_value, outcome.chance_score) == pytest.approx((1 / 16, 1), abs=1e-4)


def test_lives_let_dodge_go_on():
    outcome = play(scorer_for("dodge_lives"), [False, False] + [True] * 18)
    assert (outcome.completed, outcome.score, outcome.stars) == (True, 18, 2)
    assert outcome.chance_score == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize(("misses", "stars"), [(3, 3), (4, 2), (61, 2), (62, 1), (120, 0)])
def test_stars_stand_between_chance_and_par(misses, stars):
    assert play(scorer_for("bathroom"), [False] * misses + [True] * 40).stars == stars


def test_a_decoder_stuck_on_the_first_class_has_not_beaten_chance():
    assert play(scorer_for("bathroom"), [True] * 10 + [False] * 2).verdict is Verdict.TOO_SHORT


@pytest.mark.parametrize("timing", [CLASSIC, FLUID], ids=["classic", "fluid"])
@pytest.mark.parametrize("level", ["bathroom", "highway"])
def test_guessing_takes_the_chance_time_and_is_seldom_praised(level, timing):
    dice, outcomes = random.Random(1), []
    for seed in range(300):
        scorer, time_s = scorer_for(level, timing, seed), 0.0
        while not scorer.course.over:
            time_s += 2.0 if timing is CLASSIC else dice.uniform(1, 4)
            scorer.add(time_s, dice.choice(STANDARD))
        outcomes.append(scorer.outcome(time_s))
    assert fmean(o.time_s for o in outcomes) == pytest.approx(fmean(o.chance_time_s for o in outcomes), rel=0.03)
    assert fmean(o.verdict is Verdict.ABOVE_CHANCE for o in outcomes) <= 0.07


def test_each_fluid_command_is_a_separate_guess():
    scorer = scorer_for("bathroom", FLUID)
    for count in range(8):
        scorer.add(1 + count, scorer.course.cue)
    assert scorer.outcome(8).p_value == pytest.approx(0.25**8)


@pytest.mark.parametrize(("hits", "tries"), [(0, 0), (1, 1), (40, 160), (40, 120), (300, 1000)])
def test_the_tail_matches_scipy(hits, tries):
    assert chance.tail(hits, tries, 0.25) == pytest.approx(stats.binom.sf(hits - 1, tries, 0.25))


def guessed(name, seed, choose, **options):
    level = find_level(name)
    class_map = {role: role for role in level.roles}
    course = lay_out(level, class_map, seed, "left_hand" if options.get("favoured") else "")
    scorer, count = Scorer(level, course, classes_in_play(class_map), CLASSIC, seed=seed, **options), 0
    while not scorer.course.over:
        count += 1
        scorer.add(2.0 * count, choose())
    return scorer.outcome(2.0 * count)


def test_help_shortens_a_guessers_run_and_leaves_its_hit_rate_at_chance():
    dice = random.Random(2)
    runs = [guessed("first_lap", seed, lambda: dice.choice(STANDARD[:2]), assistance=0.4) for seed in range(400)]
    decisions = sum(run.decisions for run in runs)
    assert sum(run.score for run in runs) / decisions == pytest.approx(0.7, abs=0.02)
    assert sum(run.hit_rate * run.decisions for run in runs) / decisions == pytest.approx(0.5, abs=0.02)
    assert fmean(run.time_s for run in runs) == pytest.approx(runs[0].chance_time_s, rel=0.03)
    assert fmean(run.verdict is Verdict.ABOVE_CHANCE for run in runs) <= 0.05


@pytest.mark.parametrize(("assistance", "most_tries"), [(0.1, 11), (0.3, 4), (0.7, 2)])
def test_help_is_spread_so_that_a_player_who_always_misses_is_never_stuck(assistance, most_tries):
    level = find_level("hand")
    class_map = {role: role for role in level.roles}
    for seed in range(30):
        course = lay_out(level, class_map, seed)
        scorer, tries = Scorer(level, course, classes_in_play(class_map), CLASSIC, assistance=assistance, seed=seed), []
        while not scorer.course.over:
            tries.append(scorer.course.index)
            scorer.add(2.0 * len(tries), "hand_open" if scorer.course.cue == "rest" else "rest")
        outcome = scorer.outcome(2.0 * len(tries))
        assert max(map(tries.count, tries)) <= most_tries
        assert outcome.details["helped"] == pytest.approx(assistance * len(tries), abs=1)
        assert (outcome.hit_rate, outcome.stars) == (0, 0)


def test_leaning_towards_the_favoured_hand_does_not_beat_chance():
    runs = [guessed("dodge_lives", seed, lambda: "left_hand", favoured=True) for seed in range(400)]
    assert runs[0].chance_hit_rate == 0.6
    assert fmean(run.verdict is Verdict.ABOVE_CHANCE for run in runs) <= 0.05
