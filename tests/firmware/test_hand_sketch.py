"""The sketch, compiled for an Uno and run cycle by cycle in simavr."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from game.outputs.hand import CLOSE, IDLE, OPEN, level_byte
from game.outputs.serial_link import READY_LINE
from game.outputs.spec import HandSpec

HERE = Path(__file__).parent
SKETCH = HERE.parents[1] / "firmware" / "hand" / "hand.ino"
PINS = (3, 5, 9, 10, 11)
HARDWARE = ("/usr/share/arduino/hardware", "/usr/share/arduino-builder")
TOLERANCE_US = 15


def run(*command):
    return subprocess.run([str(part) for part in command], capture_output=True, check=True, encoding="utf-8").stdout


class Trace:
    def __init__(self, text):
        rows = [line.split() for line in text.splitlines()]
        self.said = bytes(int(row[1]) for row in rows if row[:1] == ["said"])
        self.pulses = np.array([row[1:] for row in rows if row[:1] == ["pulse"]], dtype=float)

    def holds(self, width_us, from_ms, to_ms):
        pins, _, widths_us = self.pulses[(self.pulses[:, 1] >= from_ms * 1e3) & (self.pulses[:, 1] <= to_ms * 1e3)].T
        return set(pins) == set(PINS) and np.abs(widths_us - width_us).max() < TOLERANCE_US


@pytest.fixture(scope="module")
def simulate(tmp_path_factory):
    tools = all(map(shutil.which, ("arduino-builder", "avr-gcc", "cc")))
    if not tools or not all(Path(folder).is_dir() for folder in (*HARDWARE, "/usr/include/simavr")):
        pytest.skip("needs Debian's arduino-builder, arduino-core-avr, gcc-avr, libsimavr-dev and gcc")
    build = tmp_path_factory.mktemp("sketch")
    run(
        *("arduino-builder", "-compile", "-hardware", HARDWARE[0], "-hardware", HARDWARE[1], "-tools", "/usr/bin"),
        *("-fqbn", "arduino:avr:uno", "-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"),
        *("-build-path", build, SKETCH),
    )
    run("cc", HERE / "bench.c", "-lsimavr", "-o", build / "bench")

    def simulate(end_ms, commands):
        script = [part for at_ms, byte in sorted(commands.items()) for part in (at_ms, byte[0])]
        return Trace(run(build / "bench", build / "hand.ino.elf", end_ms, *script))

    return simulate


def test_it_starts_open_and_says_that_it_is_ready(simulate):
    trace = simulate(300, {})
    assert trace.said.startswith(READY_LINE)
    assert trace.holds(1000, 0, 300)
    for pin in PINS:
        assert np.diff(trace.pulses[trace.pulses[:, 0] == pin, 1]) == pytest.approx(20_000, abs=TOLERANCE_US)


def test_it_closes_gently_holds_when_idle_and_opens(simulate):
    trace = simulate(1200, {100: CLOSE, 200: IDLE, 800: OPEN})
    assert not trace.holds(2000, 480, 520)
    assert trace.holds(2000, 660, 800)
    assert trace.holds(1000, 1060, 1200)


def test_grip_levels_set_the_pulse_width(simulate):
    trace = simulate(1400, {100: level_byte(0.37), 500: level_byte(1), 1000: level_byte(0)})
    assert trace.holds(1370, 400, 500)
    assert trace.holds(2000, 900, 1000)
    assert trace.holds(1000, 1300, 1400)


def test_it_opens_when_the_computer_goes_silent_and_noise_does_not_count(simulate):
    trace = simulate(2700, {100: CLOSE, 1000: b"\x03", 1500: b"\x7f", 1900: b"\xe5", 2000: b"\xff", 2500: IDLE})
    assert trace.holds(2000, 700, 2080)
    assert trace.holds(1000, 2380, 2700)


def test_the_keep_alive_holds_the_grip(simulate):
    every_ms = round(HandSpec.keepalive_s * 1000)
    assert simulate(2600, dict.fromkeys(range(100, 2600, every_ms), CLOSE)).holds(2000, 700, 2600)
