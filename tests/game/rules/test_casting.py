import itertools
from collections import Counter

import pytest

from decoder.feed import Origin, Profile
from decoder.messages import UserError
from game.rules.casting import cast, parse_map
from game.rules.layout import classes_in_play, lay_out
from game.rules.level import find_level, shipped_levels
from game.settings import Settings

POOL = ("left_hand", "right_hand", "feet", "jaw", "both_hands", "hand_open", "hand_close", "tongue")
PHYSIONET = ("left_hand", "right_hand", "feet", "both_hands")


def profile(classes, pair=None, rest=False):
    return Profile(Origin.LIVE, classes, pair or classes[-2:], rest)


@pytest.mark.parametrize("level", shipped_levels(), ids=lambda level: level.name)
def test_every_level_works_with_any_two_to_four_classes(level):
    for count, rest in itertools.product((2, 3, 4), (False, True)):
        for classes in itertools.combinations(POOL, count):
            casting = cast(level, profile(classes, rest=rest), {})
            in_play = classes_in_play(casting)
            assert len(in_play) >= 2
            assert set(in_play) <= {*classes, *["rest"] * rest}
            if not level.best_pair and level.scenario != "hand":
                assert set(in_play) == set(classes)
            assert {step.cue for step in lay_out(level, casting, 0).steps} in (set(in_play), set())
            assert len(set(Settings().keys_for(in_play).values())) == len(in_play)


def test_a_spare_class_takes_the_missing_part():
    assert cast(find_level("bathroom"), profile(PHYSIONET), {}) == {
        "right_hand": "right_hand",
        "jaw": "both_hands",
        "left_hand": "left_hand",
        "feet": "feet",
    }


def test_an_override_displaces_the_class_that_it_takes():
    casting = cast(find_level("bathroom"), profile(PHYSIONET), parse_map(["Jaw = Feet"]))
    assert (casting["jaw"], casting["feet"]) == ("feet", "both_hands")


def test_dodge_uses_the_best_pair_and_keeps_a_hand_on_its_own_side():
    dodge, player = find_level("dodge"), profile(PHYSIONET, ("right_hand", "feet"))
    assert cast(dodge, player, {"jaw": "both_hands"}) == {"left_hand": "feet", "right_hand": "right_hand"}
    assert cast(dodge, player, {"left": "both_hands"})["left_hand"] == "both_hands"


def test_the_hand_rests_only_for_a_model_made_for_it():
    hand = find_level("hand")
    assert "rest" in cast(hand, profile(("hand_open", "hand_close"), rest=True), {})
    assert "rest" not in cast(hand, profile(("hand_open", "hand_close")), {})
    assert set(cast(hand, profile(PHYSIONET, rest=True), {}).values()) == {"feet", "both_hands"}


def test_the_highway_deals_its_cues_evenly():
    level = find_level("highway")
    for classes, counts in ((PHYSIONET, [5, 5, 5, 5]), (PHYSIONET[:3], [6, 7, 7]), (PHYSIONET[:2], [10, 10])):
        steps = lay_out(level, cast(level, profile(classes), {}), 3).steps
        assert sorted(Counter(step.cue for step in steps).values()) == counts


@pytest.mark.parametrize(
    ("text", "said"),
    [("jaw", "jaw=both_hands"), ("jaw=nose", "no class nose"), ("jwa=feet", "no class jwa"), ("a=b,a=c", "once")],
)
def test_a_bad_map_is_explained(text, said):
    with pytest.raises(UserError, match=said):
        cast(find_level("bathroom"), profile(PHYSIONET), parse_map([text]))


@pytest.mark.parametrize("movement", POOL)
def test_one_movement_against_rest_plays_the_hand(movement):
    casting = cast(find_level("hand"), profile((movement, "rest"), (movement, "rest")), {})
    moves, rests = ("hand_open", "hand_close") if movement == "hand_open" else ("hand_close", "hand_open")
    assert casting == {moves: movement, rests: "rest"}
