import struct

from hypothesis import given
from hypothesis import strategies as st
from pythonosc.osc_message_builder import build_msg

from decoder.sources.osc import OscSource, parse_datagram
from decoder.sources.spec import parse_spec
from tests.emulators import OscEmulator, wait_until


def eeg(value):
    return build_msg("/muse/eeg", [float(value)] * 4).dgram


def bundle(*parts):
    return b"#bundle\0" + bytes(8) + b"".join(struct.pack(">i", len(part)) + part for part in parts)


def test_it_listens_on_loopback_unless_told_otherwise():
    assert OscSource(parse_spec("osc")).address == ("127.0.0.1", 5000)
    assert OscSource(parse_spec("osc:7000,network=no")).address == ("127.0.0.1", 7000)
    assert OscSource(parse_spec("osc:7000,network=yes")).address == ("0.0.0.0", 7000)


def test_bundles_keep_their_order_and_other_messages_are_skipped():
    other = build_msg("/muse/elements/alpha_absolute", [9.0] * 4).dgram
    found = list(parse_datagram(bundle(eeg(3), other, bundle(eeg(1)), eeg(2))))
    assert found == [("eeg", [value] * 4) for value in (3, 1, 2)]


def test_a_truncated_sample_is_never_completed_with_zeros():
    assert [list(parse_datagram(eeg(801.3)[:cut])) for cut in range(len(eeg(0)))] == [[]] * len(eeg(0))


def test_negative_sizes_and_deep_nesting_end():
    nested = eeg(1)
    for _ in range(2000):
        nested = bundle(nested)
    assert list(parse_datagram(nested)) == []
    assert list(parse_datagram(bundle() + struct.pack(">i", -4))) == []


@given(
    st.sampled_from([eeg(1), bundle(eeg(1), eeg(2))]), st.integers(0, 100), st.binary(max_size=20), st.integers(0, 8)
)
def test_any_datagram_gives_whole_samples_or_nothing(sound, at, junk, cut):
    assert all(len(values) == 4 for _, values in parse_datagram(sound[:at] + junk + sound[at + cut :]))


def test_a_silence_that_is_not_made_up_for_is_a_gap():
    now_s = 0.0
    with OscEmulator(speed=0) as emulator:
        source = OscSource(parse_spec(emulator.spec), clock=lambda: now_s)
        source.open()
        flags = []
        for wait_s, count in [(0, 10), (0.7, 180), (0.7, 10)]:
            now_s += wait_s
            emulator.send(bundle(*[eeg(800)] * count))
            flags += [chunk.after_gap for chunk in wait_until(lambda: source.read(0))]
        source.close()
    assert flags == [False, False, True]
