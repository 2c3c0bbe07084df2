"""How the time and memory of reading grow with a recording's length, for text and for EDF.

Usage: python benchmarks/reading.py

Each format is read at a usual length and at ten times that. Times are processor time, the best of three.
"""

import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import edfio
import numpy as np

from decoder.formats import read_recording

USUAL_S = 300
RATE_HZ = 250
CHANNELS = ("FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4", "Pz")


def noise_uv(seconds: int) -> np.ndarray:
    return np.random.default_rng(0).normal(0, 20, (len(CHANNELS), seconds * RATE_HZ))


def write_openbci(path: Path, seconds: int) -> None:
    """With bursty stamps, a marker every 8 s, and one packet in a thousand lost."""
    at = np.arange(seconds * RATE_HZ)
    rows = np.c_[at % 256, noise_uv(seconds).T, 1.7e9 + at // 10 * 10 / RATE_HZ, at % 2000 == 0][at % 1000 != 500]
    names = ", ".join(f"EXG Channel {number}" for number in range(len(CHANNELS)))
    header = (
        f"%OpenBCI Raw EXG Data\n%Number of channels = {len(CHANNELS)}\n%Sample Rate = {RATE_HZ} Hz\n"
        f"Sample Index, {names}, Timestamp, Marker Channel"
    )
    np.savetxt(path, rows, "%.3f", ", ", header=header, comments="", encoding="utf-8")


def write_edf(path: Path, seconds: int) -> None:
    rows = zip(CHANNELS, noise_uv(seconds), strict=True)
    signals = [edfio.EdfSignal(row, RATE_HZ, label=name, physical_dimension="uV") for name, row in rows]
    cues = [edfio.EdfAnnotation(onset_s, 4, "left_hand") for onset_s in range(0, seconds, 8)]
    edfio.Edf(signals, annotations=cues).write(path)


def cost(path: Path) -> tuple[float, float]:
    """Seconds, and peak memory as a multiple of the samples' own size."""
    times_s = []
    for _ in range(3):
        began_s = time.process_time()
        read_recording(path)
        times_s.append(time.process_time() - began_s)
    tracemalloc.start()
    size = read_recording(path).data_uv.nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times_s), peak / size


def main() -> None:
    writers: dict[str, Callable[[Path, int], None]] = {"OpenBCI text": write_openbci, "EDF": write_edf}
    print("| Format | 5 min | 50 min | Ratio | File at 50 min | Peak memory / samples |\n|---|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "recording"
        for name, write in writers.items():
            write(path, USUAL_S)
            usual_s, _ = cost(path)
            write(path, 10 * USUAL_S)
            long_s, memory = cost(path)
            size_mb = path.stat().st_size / 1e6
            times = f"{usual_s:.3f} s | {long_s:.2f} s | {long_s / usual_s:.1f}"
            print(f"| {name} | {times} | {size_mb:.0f} MB | {memory:.1f} |")


if __name__ == "__main__":
    main()
