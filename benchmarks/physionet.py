"""Accuracy of the default decoder beside three standard pipelines, on PhysioNet's motor imagery recordings.

Usage: python benchmarks/physionet.py FOLDER [SUBJECT...]

FOLDER holds files such as S001R04.edf, at any depth, from https://physionet.org/content/eegmmidb/1.0.0/.
For each subject, left against right hand is learned from runs 4 and 8. Run 12 is then streamed without its labels,
and the windows that end 2.5, 3 and 3.5 s after each cue are scored. The peers are MNE's and pyRiemann's.
"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np
from pyriemann.estimation import Covariances, Shrinkage
from pyriemann.tangentspace import TangentSpace
from scipy.signal import butter, sosfilt
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from decoder.channels import match
from decoder.decision import WINDOW_S
from decoder.features.covariance import inverse_root
from decoder.formats import read_recording
from decoder.messages import UserError
from decoder.pipelines.base import MOTOR_SITES
from decoder.recording import Event, Floats, Recording
from decoder.stream import decode_recording
from decoder.training import train

HANDS = ("left_hand", "right_hand")
RUNS = (4, 8, 12)
TRAINING_ENDS_S = (2.5, 2.8, 3.1, 3.4, 3.7, 4.0)
SCORED_ENDS_S = (2.5, 3.0, 3.5)
COLUMNS = ("CSP + LDA", "tangent + LR", "re-centred", "Mindlane")


def cues(run: Recording) -> list[Event]:
    return [event for event in run.events if event.name in HANDS and event.onset_s + 4 <= run.duration_s]


def truth(run: Recording, ends_s: Sequence[float]) -> list[str]:
    return [cue.name for cue in cues(run) for _ in ends_s]


def cut(run: Recording, ends_s: Sequence[float]) -> Floats:
    """The peers' windows: the same electrodes as Mindlane's, causally filtered to 8-30 Hz."""
    band = butter(5, (8, 30), "bandpass", fs=run.rate_hz, output="sos")
    signal = sosfilt(band, run.data_uv[match(MOTOR_SITES, run.channels)])
    ends = [round((cue.onset_s + end_s) * run.rate_hz) for cue in cues(run) for end_s in ends_s]
    return np.stack([signal[:, end - round(WINDOW_S * run.rate_hz) : end] for end in ends])


def peers(training: Sequence[Recording], test: Recording) -> Iterator[Sequence[str]]:
    labels = [name for run in training for name in truth(run, TRAINING_ENDS_S)]
    seen, unseen = [cut(run, TRAINING_ENDS_S) for run in training], cut(test, SCORED_ENDS_S)
    csp = make_pipeline(mne.decoding.CSP(6, reg=0.01), LinearDiscriminantAnalysis())
    yield csp.fit(np.concatenate(seen), labels).predict(unseen)
    *seen_covs, unseen_covs = (Shrinkage(0.01).transform(Covariances().transform(run)) for run in (*seen, unseen))
    tangent = make_pipeline(TangentSpace(), LogisticRegression(max_iter=500))
    yield tangent.fit(np.concatenate(seen_covs), labels).predict(unseen_covs)
    # Each training run is whitened by its mean; the test run by its mean so far, begun from the training mean.
    tangent.fit(np.concatenate([whitened(covs, covs.mean(axis=0)) for covs in seen_covs]), labels)
    sums = 10 * np.concatenate(seen_covs).mean(axis=0) + unseen_covs.cumsum(axis=0)
    yield tangent.predict(whitened(unseen_covs, sums / (11 + np.arange(len(sums)))[:, None, None]))


def whitened(covs: Floats, centres: Floats) -> Floats:
    return inverse_root(centres) @ covs @ inverse_root(centres)


def mindlane(training: Sequence[Recording], test: Recording) -> list[str]:
    estimates = decode_recording(train(training, classes=HANDS), replace(test, events=()))
    asked_s = [cue.onset_s + end_s + 1e-6 for cue in cues(test) for end_s in SCORED_ENDS_S]
    newest = np.searchsorted([estimate.time_s for estimate in estimates], asked_s) - 1
    return [max(HANDS, key=estimates[at].probabilities.__getitem__) for at in newest]


def main(folder: Path, subjects: Sequence[str]) -> None:
    mne.set_log_level("ERROR")
    files = {path.stem: path for path in folder.rglob("S???R??.edf")}
    print(f"{'accuracy %':12}" + "".join(f"{name:>14}" for name in COLUMNS))
    rows = []
    for subject in subjects or sorted({stem[:4] for stem in files}):
        try:
            *training, test = (read_recording(files[f"{subject}R{run:02}"]) for run in RUNS)
            guesses = [*peers(training, test), mindlane(training, test)]
        except (KeyError, UserError) as error:
            print(f"{subject:12}left out: {'no file ' if isinstance(error, KeyError) else ''}{error}")
            continue
        rows.append(100 * (np.array(guesses) == truth(test, SCORED_ENDS_S)).mean(axis=1))
        print(f"{subject:12}" + "".join(f"{cell:14.1f}" for cell in rows[-1]), flush=True)
    if not rows:
        sys.exit(f"{folder} holds no subject with runs 4, 8 and 12.")
    print(f"{'mean':12}" + "".join(f"{cell:14.1f}" for cell in np.mean(rows, axis=0)))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
