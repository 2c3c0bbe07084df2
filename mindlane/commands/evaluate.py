"""`mindlane evaluate`: cross-validate a pipeline."""

from typing import Annotated

import typer

from decoder.messages import UserError
from decoder.pipelines.registry import DEFAULT, resolve
from mindlane.console import progress, show
from mindlane.file_options import Board, Channels, Events, LabelColumn, Rate, Stream, Units, make_hints, read_files
from mindlane.options import Data, Json, Seed
from mindlane.training_options import Classes, Files, PipelineName, prepare_aloud, wanted_classes

Owner = Annotated[str | None, typer.Option("--subject", metavar="ID", help="Use this subject's EEG instead of files.")]


def register(app: typer.Typer) -> None:
    app.command()(evaluate)


def evaluate(
    files: Files = None,
    subject: Owner = None,
    pipeline: PipelineName = DEFAULT,
    classes: Classes = None,
    events: Events = None,
    rate: Rate = None,
    board: Board = None,
    channels: Channels = None,
    units: Units = None,
    label_column: LabelColumn = None,
    stream: Stream = None,
    seed: Seed = None,
    data: Data = None,
    as_json: Json = False,
) -> None:
    """Cross-validate by run, or else by trial, and give a verdict."""
    if bool(files) == (subject is not None):
        raise UserError("Say what to evaluate, in one way: evaluate FILE..., or evaluate --subject ID.")
    resolve(pipeline)
    from decoder.evaluation import validate
    from mindlane.evaluation_text import evaluation_json, evaluation_text
    from study.compare.people import stored_runs
    from study.folder import data_folder

    hints = make_hints(events, rate, board, channels, units, label_column, stream)
    stored = None if subject is None else stored_runs(data_folder(data), subject)
    recordings = stored.recordings if stored else read_files(files or (), hints)
    wanted = wanted_classes(classes, hints, recordings) or (stored.classes if stored else None)
    dataset = prepare_aloud(recordings, pipeline, wanted)
    with progress() as report:
        evaluation = validate(dataset, seed or 0, report).evaluation
    show({"pipeline": dataset.spec} | evaluation_json(evaluation), evaluation_text(evaluation), as_json)
