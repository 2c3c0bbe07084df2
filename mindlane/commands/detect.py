"""`mindlane detect`: when imagery starts and stops in a recording."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from decoder.classes import KNOWN
from decoder.messages import UserError
from mindlane import file_options
from mindlane.console import progress, show, warn
from mindlane.options import Data, Json, Seed

if TYPE_CHECKING:
    from decoder.recording import Recording

Files = Annotated[list[Path], typer.Argument(metavar="FILE [OTHER_RUN]...", show_default=False)]
Fit = Annotated[list[Path] | None, typer.Option("--fit", metavar="FILE", help="Another run of the same person.")]
FitSubject = Annotated[str | None, typer.Option("--subject", metavar="ID", help="Fit on this subject's calibrations.")]
Saved = Annotated[Path | None, typer.Option("--detector", metavar="FILE", help="Use a saved detector; fit nothing.")]
Save = Annotated[Path | None, typer.Option("--save", metavar="FILE", help="Save the detector, for play --detector.")]
Out = Annotated[Path | None, typer.Option("--out", metavar="CSV", help="The events. Else NAME-detected.csv, here.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="IMAGE", help="PNG, SVG or PDF. Else beside the CSV.")]
Causal = Annotated[bool, typer.Option("--causal", help="Use only the past, as the live grip does.")]


def register(app: typer.Typer) -> None:
    app.command()(detect)


def detect(
    files: Files,
    fit: Fit = None,
    subject: FitSubject = None,
    saved: Saved = None,
    causal: Causal = False,
    out: Out = None,
    plot: Plot = None,
    save: Save = None,
    seed: Seed = None,
    events: file_options.Events = None,
    rate: file_options.Rate = None,
    board: file_options.Board = None,
    channels: file_options.Channels = None,
    units: file_options.Units = None,
    label_column: file_options.LabelColumn = None,
    stream: file_options.Stream = None,
    data: Data = None,
    as_json: Json = False,
) -> None:
    """Find when imagery starts and stops in FILE.

    The threshold and direction are fitted on other runs of the same person: those named, else the files beside FILE
    whose names differ only in the run's number.
    """
    from decoder.detection import fitting
    from decoder.detection.detector import load_detector
    from mindlane.detect_results import Destinations, summary, summary_text

    file, named = files[0], [*files[1:], *(fit or ())]
    if saved and (named or subject):
        raise UserError("A saved detector is already fitted. Give either --detector or runs to fit on.")
    hints = file_options.make_hints(events, rate, board, channels, units, label_column, stream)
    classes = hints.classes or KNOWN
    (recording,) = file_options.read_files([file], hints)
    fitting.check_usable(recording)
    others = [] if saved else _runs_to_fit_on(file, named, subject, data)
    destinations = Destinations.chosen(file, out, plot, save, inputs=[file, *others, *filter(None, [saved])])
    if saved:
        detector = load_detector(saved)
    else:
        runs = _without_repeats(file_options.read_files(others, hints), recording)
        with progress() as report:
            detector = fitting.fit_detector(runs, classes, seed or 0, report)
    detection = fitting.detect(detector, recording, classes, causal=causal, seed=seed or 0)
    destinations.write(detector, detection)
    by_name = not (saved or named or subject)
    result = summary(detector, detection, destinations, by_name)
    show(result, summary_text(detector, detection, destinations, by_name), as_json)


def _runs_to_fit_on(file: Path, named: list[Path], subject: str | None, data: Path | None) -> list[Path]:
    from decoder.detection.siblings import sibling_runs

    if subject is not None:
        return named + _calibrations(subject, data)
    if not (others := named or sibling_runs(file)):
        raise UserError(
            "The threshold is fitted on other runs of the same person, and none lies beside {name}.\n"
            "Name them with --fit FILE or --subject ID, or give a saved --detector.",
            name=file.name,
        )
    return others


def _calibrations(subject: str, data: Path | None) -> list[Path]:
    """Simulated ones count only for a subject who has no others."""
    from decoder.feed import Origin
    from study.folder import data_folder
    from study.store import Store

    with Store(data_folder(data), read_only=True) as store:
        stored = store.recordings(store.subject(subject).id, "calibration")
    if not stored:
        raise UserError("{subject} has no calibration. Run mindlane calibrate, or use --fit FILE.", subject=subject)
    return [each.path for each in [each for each in stored if each.origin is not Origin.SIMULATED] or stored]


def _without_repeats(runs: "list[Recording]", scored: "Recording") -> "list[Recording]":
    """A wildcard easily takes in the run that is to be scored."""
    seen, kept = {scored.fingerprint()}, []
    for run in runs:
        if (fingerprint := run.fingerprint()) in seen:
            warn(f"{run.name} is left out of the fit: it holds the same EEG as the run to score, or as another run.")
        else:
            seen.add(fingerprint)
            kept.append(run)
    if not kept:
        raise UserError("A run cannot be both fitted on and scored. Name another run of the same person with --fit.")
    return kept
