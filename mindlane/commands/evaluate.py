"""`mindlane evaluate`: cross-validate a pipeline."""

import typer

from decoder.pipelines.registry import DEFAULT, resolve
from mindlane.console import progress, show
from mindlane.file_options import Board, Channels, Events, LabelColumn, Rate, Stream, Units, make_hints, read_files
from mindlane.options import Data, Json, Seed
from mindlane.training_options import Classes, Files, PipelineName, prepare_aloud, wanted_classes


def register(app: typer.Typer) -> None:
    app.command()(evaluate)


def evaluate(
    files: Files = None,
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
    resolve(pipeline)
    from decoder.evaluation import validate
    from mindlane.evaluation_text import evaluation_json, evaluation_text

    hints = make_hints(events, rate, board, channels, units, label_column, stream)
    recordings = read_files(files or (), hints)
    dataset = prepare_aloud(recordings, pipeline, wanted_classes(classes, hints, recordings))
    with progress() as report:
        evaluation = validate(dataset, seed or 0, report).evaluation
    show({"pipeline": dataset.spec} | evaluation_json(evaluation), evaluation_text(evaluation), as_json)
