import numpy as np
import pytest
from scipy.signal import welch

from decoder.classes import FEET, JAW, LEFT_HAND, REST, RIGHT_HAND, STANDARD
from decoder.sources.simulated import MONTAGE, SimulatedPerson, simulate_recording


def power(data_uv, low_hz, high_hz, rate_hz=250):
    frequencies_hz, density = welch(data_uv, rate_hz, nperseg=rate_hz)
    return density[:, (frequencies_hz >= low_hz) & (frequencies_hz <= high_hz)].mean(axis=1)


def imagine(cue, seconds=60, **options):
    person = SimulatedPerson(**options)
    person.hear(cue)
    return person.read(seconds)[0].data_uv


def test_the_signal_does_not_depend_on_chunk_size():
    def run(step):
        person, parts = SimulatedPerson(3, blinks_per_min=30), []
        for cue in (LEFT_HAND, None, JAW, FEET):
            person.hear(cue)
            person.clench(0.5)
            parts += [person.generate(step) for _ in range(630 // step)]
        return np.concatenate(parts, axis=1)

    np.testing.assert_allclose(run(7), run(630), atol=1e-4)


def test_frames_of_any_length_add_up_to_the_rate():
    person = SimulatedPerson(rate_hz=160)
    assert sum(chunk.data_uv.shape[1] for _ in range(600) for chunk in person.read(1 / 60)) == 1600


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    ("cue", "sites"), [(LEFT_HAND, {"C4"}), (RIGHT_HAND, {"C3"}), (FEET, {"Cz"}), (JAW, {"F3", "F4"})]
)
def test_mu_and_beta_weaken_at_the_same_place_on_every_day(cue, sites, seed):
    for band_hz in [(9, 13), (18, 24)]:
        change = power(imagine(cue, seed=seed), *band_hz) / power(imagine(REST, seed=seed), *band_hz)
        assert MONTAGE[change.argmin()] in sites
        assert change.min() < 0.85


def test_nothing_changes_before_the_reaction_time_or_without_skill():
    assert np.array_equal(imagine(FEET, 0.2), imagine(None, 0.2))
    assert np.array_equal(imagine(FEET, 5, skill=0), imagine(None, 5, skill=0))


def test_the_background_falls_with_frequency_hums_and_spreads_to_neighbours():
    data_uv = imagine(None, blinks_per_min=0, mains_hz=60)
    assert np.all(power(data_uv, 2, 4) > 3 * power(data_uv, 35, 45))
    assert np.all(power(data_uv, 60, 60) > 2 * power(data_uv, 50, 50))
    near = dict(zip(MONTAGE, np.corrcoef(np.diff(data_uv[:, ::5]))[MONTAGE.index("C3")], strict=True))
    assert near["P3"] > near["F4"] > 0


def test_artefacts_can_be_put_in():
    def added_uv(act):
        person = SimulatedPerson()
        act(person)
        return person.generate(250) - SimulatedPerson().generate(250)

    assert MONTAGE[added_uv(SimulatedPerson.blink).max(axis=1).argmax()] == "AFz"
    clench_uv = added_uv(SimulatedPerson.clench)
    assert np.all(power(clench_uv, 30, 60) > 10 * power(clench_uv, 2, 8))
    assert np.flatnonzero(added_uv(lambda person: person.set_gain([1, 2, 1, 1, 1, 1, 1, 1])).any(axis=1)) == [1]


def test_a_simulated_recording_is_balanced_and_marked():
    recording = simulate_recording(STANDARD, 3, channels=("C3", "Ch2"), rate_hz=128)
    assert sorted(event.name for event in recording.events) == sorted([*STANDARD * 3, *[REST] * 12])
    assert recording.simulated
    assert recording.data_uv.shape == (2, 86 * 128)
