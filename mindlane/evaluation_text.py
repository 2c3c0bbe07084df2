"""An evaluation as the command line prints it."""

from collections.abc import Iterator
from dataclasses import asdict

from decoder.metrics import kappa_in_words
from decoder.scorecard import Control, Evaluation


def evaluation_json(evaluation: Evaluation) -> dict[str, object]:
    return asdict(evaluation) | {
        "chance": evaluation.chance,
        "trials": evaluation.trials,
        "best_pair": evaluation.best_pair.classes,
        "reliable": evaluation.reliable,
        "recommendation": evaluation.recommendation,
        "verdict": str(evaluation.verdict),
        "advice": str(evaluation.advice),
    }


def evaluation_text(evaluation: Evaluation) -> str:
    low, high = evaluation.interval
    lines = [
        *(["SIMULATED EEG: these figures say nothing about a real person."] if evaluation.simulated else []),
        f"{evaluation.trials} trials, {evaluation.folds} folds, split by {evaluation.split}",
        f"Accuracy {evaluation.accuracy:.1%} (95% interval {low:.1%} to {high:.1%})",
        f"Chance {evaluation.chance:.1%}; with so many trials, guessing can reach {evaluation.chance_threshold:.1%}",
        f"Kappa {evaluation.kappa:.2f} ({kappa_in_words(evaluation.kappa)}); "
        f"{evaluation.bits_per_min:.1f} bits a minute at classic pace",
        "",
        *_tables(evaluation),
        "",
        *(f"{' / '.join(pair.classes)}: {pair.accuracy:.1%}" for pair in evaluation.pairs),
        *(_control(evaluation.control) if evaluation.control else ()),
        "",
        f"{evaluation.verdict} {evaluation.advice}",
    ]
    return "\n".join(lines)


def _tables(evaluation: Evaluation) -> Iterator[str]:
    width = max(12, *(len(name) + 2 for name in evaluation.classes))

    def row(name: str, cells: tuple[object, ...], form: str = "") -> str:
        return name.ljust(width) + "".join(format(cell, form).rjust(width) for cell in cells)

    yield row("", ("precision", "recall", "specificity", "F1", "ROC area"))
    for score in evaluation.per_class:
        yield row(score.name, (score.precision, score.recall, score.specificity, score.f1, score.roc_area), ".2f")
    yield "\nWindows, with the cue in rows and the decision in columns"
    yield row("", evaluation.classes)
    for name, counts in zip(evaluation.classes, evaluation.confusion, strict=True):
        yield row(name, counts)


def _control(control: Control) -> Iterator[str]:
    yield "\nFluid pace, on the windows that also set its thresholds"
    if control.time_to_command_s is None:
        yield "Time to a right command: most cues got none"
    else:
        yield f"Time to a right command: {control.time_to_command_s:.1f} s (median)"
    if control.command_accuracy is not None:
        yield f"Right commands: {control.command_accuracy:.1%}"
    if control.false_commands_per_min is not None:
        yield f"False commands: {control.false_commands_per_min:.1f} a minute, over {control.rest_s:.0f} s of rest"
