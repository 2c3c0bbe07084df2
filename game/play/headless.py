"""Plays a run with no window."""

import time
from collections.abc import Callable

from decoder.blas import one_blas_thread
from decoder.messages import Message, UserError
from decoder.realtime.decision import UPDATES_PER_S
from decoder.realtime.feed import Link, Origin
from game.outputs.base import Output
from game.play.run import Run
from study.storage.run_data import RunState

STEP_S = 1 / UPDATES_PER_S
PRACTICE_S = 60.0  # free practice has no end of its own
GIVE_UP_S = 60.0  # of waiting for a silent headset


@one_blas_thread()
def play_headless(
    run: Run,
    output: Output,
    *,
    realtime: bool = False,
    limit_s: float | None = None,
    warn: Callable[[Message], object] = lambda message: None,
) -> None:
    """Play a run to its end, at full speed unless it is live or `realtime`. It is saved whatever happens."""
    limit_s = limit_s or (float("inf") if run.snapshot.course.steps else PRACTICE_S)
    live = run.profile.origin is Origin.LIVE
    warned: set[str] = set()
    try:
        output.wait()
        run.start()
        due_s = heard_s = time.monotonic()
        while run.state is RunState.RUNNING and run.snapshot.time_s < limit_s - 1e-6:
            if realtime and not live:
                due_s += STEP_S
                time.sleep(max(0.0, due_s - time.monotonic()))
            run.advance(STEP_S)
            if not (realtime or live):
                output.wait()
            status = run.status
            heard_s = heard_s if status.link is Link.STALLED else time.monotonic()
            if status.link is Link.FAILED or time.monotonic() - heard_s > GIVE_UP_S:
                raise UserError("{reason} The run so far is saved.", reason=status.message)
            for message in filter(None, (status.message, output.warning)):
                if message.template not in warned:
                    warned.add(message.template)
                    warn(message)
    except KeyboardInterrupt:
        run.stop()
        raise
    except BaseException:
        run.stop(RunState.INTERRUPTED)
        raise
    run.stop()
