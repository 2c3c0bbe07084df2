import random
from contextlib import suppress

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from decoder.messages import UserError
from study import yamlfile
from study.calibration.protocol import Protocol, find_protocol, protocol_files
from study.calibration.schedule import block_steps

SMALL = {
    "name": "ours",
    "classes": ["feet", "Tongue Tip"],
    "trials_per_class": 2,
    "trial": [{"do": "imagine", "seconds": 2}],
}


def written(folder, **changes):
    path = folder / "ours.yaml"
    path.write_text(yaml.safe_dump(SMALL | changes), encoding="utf-8")
    return str(path)


def test_the_default_comes_first_and_all_speak_both_languages():
    names = list(protocol_files(None))
    assert names == ["quick", "four_class", "graz", "hand_open_close", "long_left_right"]
    for protocol in map(find_protocol, names):
        assert set(protocol.title) == set(protocol.about) == {"en", "es"}
        assert protocol.changed() == protocol


def test_a_labs_file_replaces_the_shipped_one_of_its_name(tmp_path):
    (tmp_path / "protocols").mkdir()
    (tmp_path / "protocols" / "Quick.yml").write_text(yaml.safe_dump(SMALL), encoding="utf-16")
    assert find_protocol("", tmp_path).classes == ("feet", "tongue_tip")


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"classes": ["feet", "Feet"]}, "twice"),
        ({"classes": ["feet", "rest"]}, "do: rest"),
        ({"classes": ["feet", "badminton"]}, "starts with bad"),
        ({"classes": ["feet"]}, "second class"),
        ({"trial": [{"do": "imagine", "seconds": 1.5}]}, "2 seconds or more"),
        ({"trial": [{"do": "imagine", "seconds": 2}] * 2}, "exactly one"),
        ({"trial": [{"do": "imagen", "seconds": 2}]}, r"trial\[1\].do"),
        ({"closing": [{"do": "preview", "seconds": 2}]}, "closing has no class"),
        ({"trials_per_class": 200, "rounds": 100}, "over an hour"),
        ({"block": 2}, "Did you mean blocks"),
        ({"pipeline": "magic"}, "pipeline: .*magic"),
        ({"version": 2}, "newer Mindlane"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_field(tmp_path, changes, named):
    with pytest.raises(UserError, match=rf"ours\.yaml.*{named}"):
        find_protocol(written(tmp_path, **changes))


def test_the_order_is_balanced_and_follows_the_seed():
    def order(seed):
        return [step.name for step in block_steps(find_protocol("graz"), random.Random(seed)) if step.stage.is_trial]

    assert order(1) == order(1) != order(2)
    assert order(1).count("left_hand") == order(1).count("right_hand") == 20


_values = (
    st.none() | st.booleans() | st.integers(-2, 300) | st.floats() | st.sampled_from(["rest", "imagine", "feet", ""])
)
_stages = st.lists(st.dictionaries(st.sampled_from(["do", "seconds", "tone", "labelled"]), _values), max_size=3)


@given(st.dictionaries(st.sampled_from(list(Protocol.model_fields)), _values | st.lists(_values) | _stages, max_size=2))
def test_any_content_gives_a_block_or_a_refusal(changes):
    with suppress(UserError):
        protocol = yamlfile.parse(yaml.safe_dump(SMALL | changes).encode(), Protocol, "ours.yaml")
        steps = block_steps(protocol, random.Random(0))
        assert sum(step.stage.seconds for step in steps) == pytest.approx(protocol.block_s)
