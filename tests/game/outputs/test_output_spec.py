import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from decoder.messages import UserError
from game.outputs import check_spec, check_specs
from game.outputs.spec import EmotivLslSpec, EmotivSerialSpec, HandSpec, LslSpec, UdpSpec


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("serial:COM3", HandSpec("COM3", baud=9600)),
        (" Serial: COM3 , Mode = Proportional,gap=.2, ", HandSpec("COM3", proportional=True, gap_s=0.2)),
        ("serial:/dev/serial/by-path/pci-0:1.0", HandSpec("/dev/serial/by-path/pci-0:1.0")),
        ("lsl", LslSpec("Mindlane")),
        ("LSL:Sala ñ,wait=0", LslSpec("Sala ñ", 0)),
        ("emotiv:lsl:Lab,channels=1", EmotivLslSpec("Lab", channels=1)),
        ("emotiv:COM4,format=text,baud=9600", EmotivSerialSpec("COM4", 9600, as_text=True)),
        ("emotiv:serial:COM4", EmotivSerialSpec("COM4")),
        ("udp:5005", UdpSpec("127.0.0.1", 5005, {})),
        ("udp://localhost:5005", UdpSpec("localhost", 5005, {})),
        (
            "udp:[::1]:7,Left Hand=0x00FF,jaw=1,safe=0x2c",
            UdpSpec("::1", 7, {"left_hand": b"\0\xff", "jaw": b"1"}, b","),
        ),
    ],
)
def test_specs_as_people_type_them(text, spec):
    assert check_spec(text) == spec


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("COM3", "serial:PORT"),
        ("serial:", "Name the hand's port"),
        ("serial:COM3,speed=1", "It has mode, baud"),
        ("serial:COM3,gap=0,5", "point in decimals"),
        ("serial:COM3,gap=0", "from 0.005 to 1"),
        ("serial:COM3,gap=nan", "must be a number"),
        ("serial:COM3,mode=fast", "switch, proportional"),
        ("serial:COM3,gap=1,gap=1", "twice"),
        ("serial:COM\0", "one line"),
        ("lsl:it's", "cannot name"),
        ("udp:70000", "1 to 65535"),
        ("udp:localhost", "1 to 65535"),
        ("udp:5005,feet=0x1", "two hex digits"),
        ("udp:5005,feet=" + "a" * 1000, "at most 1000"),
    ],
)
def test_mistakes_name_the_fix(text, says):
    with pytest.raises(UserError, match=says):
        check_spec(text)


def test_outputs_cannot_share_a_port():
    assert len(check_specs(["lsl", "emotiv:lsl", "udp:1", "udp:2", "serial:COM3", "emotiv:COM4"])) == 6
    with pytest.raises(UserError, match="same port"):
        check_specs(["serial:COM3", "emotiv:COM3"])
    with pytest.raises(UserError, match="At most 16"):
        check_specs([f"udp:{port}" for port in range(1, 18)])


PIECES = st.sampled_from([":", ",", "=", "lsl", "5005", "0x", "gap", "safe", "channels", "baud", "1", "[", "."])


@given(st.sampled_from(["", "serial:", "udp:", "udp:1,", "lsl", "emotiv:"]), st.lists(PIECES | st.text(max_size=4)))
def test_any_text_gives_a_spec_or_a_message(kind, pieces):
    with suppress(UserError):
        check_spec(kind + "".join(pieces))


def test_no_driver_loads_and_no_thread_starts_unless_asked_for():
    script = (
        "import sys, threading; from game.outputs import *; check_specs(['lsl', 'serial:COM3']); open_outputs([]);"
        "sys.exit(bool({'serial', 'pylsl', 'scipy'} & set(sys.modules)) or threading.active_count() > 1)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
