"""Start and stop detection on real recordings: each run is scored by a detector fitted on that person's other runs.

Usage: python benchmarks/detection.py FILE...

Files are grouped by name, as `mindlane detect` does. As a control, each run is scored again with its EEG played
backwards and shifted at random against its cues, which should be no better than random events.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from decoder.classes import KNOWN
from decoder.detection.fitting import Detection, detect, fit_detector
from decoder.detection.scoring import cues_in, mean_score
from decoder.detection.siblings import sibling_runs
from decoder.formats import read_recording


def row(label: str, detections: list[Detection]) -> str:
    found, random = mean_score([d.score for d in detections]), mean_score([d.chance.score for d in detections])
    cells = [
        label,
        f"{found.detected_share:.0%} ({random.detected_share:.0%})",
        f"{found.timing_error_s:.2f} ({random.timing_error_s:.2f})",
        f"{found.stop_error_s:.2f} ({random.stop_error_s:.2f})",
        f"{found.false_alarms_per_min:.1f} ({random.false_alarms_per_min:.1f})",
        f"{sum(d.chance.p_value < 0.05 for d in detections)} of {len(detections)}",
    ]
    return f"| {' | '.join(cells).replace('nan%', 'nan').replace('nan (nan)', '-')} |"


def main(paths: list[Path]) -> None:
    runs = {path: read_recording(path) for path in paths}
    groups: dict[str, list[Detection]] = {}
    random = np.random.default_rng(0)
    for path, run in runs.items():
        others = [runs[other] for other in sibling_runs(path) if other in runs and cues_in(runs[other], KNOWN)]
        detector, cued = fit_detector(others), bool(cues_in(run, KNOWN))
        control = replace(run, data_uv=np.roll(run.data_uv[:, ::-1], random.integers(run.data_uv.shape[1]), axis=1))
        for form, causal in (("offline", False), ("causal", True)):
            found = detect(detector, run, causal=causal)
            print(row(f"{path.stem}, {form}, {detector.direction} at {found.threshold}", [found]), flush=True)
            for group in (path.stem[:4], "all") if cued else ("no cues",):
                groups.setdefault(f"{form}, {group}", []).append(found)
            if cued:
                groups.setdefault(f"{form}, control", []).append(detect(detector, control, causal=causal))
    print("\n| Runs | Cues detected | Start error, s | Stop error, s | False alarms a minute | Runs with p < 0.05 |")
    for label, detections in sorted(groups.items()):
        print(row(label, detections))


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
