"""Carries a plan out with no window. It answers nothing in anybody's name."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from decoder.feed import Origin
from decoder.messages import Message, Progress, UserError, no_progress
from game.equip import subject_model
from game.headless import STEP_S, play_headless
from game.outputs.base import Output
from game.rig import EegRig, Rig, imitated_rig
from game.run import Run
from game.session import EEG_TASKS, Materials, Session
from study.calibration.connection import Connection, open_connection
from study.calibration.headless import calibrate
from study.calibration.protocol import Protocol
from study.plan import Task
from study.rehearsal import check_person, rehearser
from study.store import Store
from study.visit import Step

CHECK_S = 5.0
FOR_A_PERSON = (Task.CONSENT, Task.LOGBOOK, Task.QUESTIONNAIRE)


@dataclass(frozen=True)
class Listener:
    """`say` hears what happens. None of it depends on the subject's arm."""

    say: Callable[[Message], object] = lambda message: None
    progress: Progress = no_progress


@dataclass
class HeadlessSession:
    """Made by `open_session`. `runs` are those played since."""

    session: Session
    connection: Connection | None
    rig: Rig | None
    listener: Listener
    runs: list[Run] = field(default_factory=list)

    @property
    def origin(self) -> Origin:
        return self.connection.origin if self.connection else Origin.SCRIPTED

    def carry_out(self, output: Output) -> None:
        """What only a person can do is skipped in a rehearsal, and else left open for the window."""
        session, visit = self.session, self.session.visit
        for step in visit.steps:
            if step.task is Task.CONSENT:
                self._check_consent()
            if step.number in visit.ended:
                continue
            if step.task in FOR_A_PERSON and not session.rehearsal:
                continue
            idle = step.task is Task.BREAK and session.rehearsal
            if step.task in FOR_A_PERSON or idle or (step.task in EEG_TASKS and self.connection is None):
                visit.skip(step)
            else:
                self._do(step, output)

    def close(self) -> None:
        if self.connection:
            self.connection.close()

    def _check_consent(self) -> None:
        session = self.session
        if not session.rehearsal and session.store.subject(session.subject).consent_at is None:
            raise UserError(
                "No consent is recorded for {subject}. Once it is given, use `mindlane subject --consent`.",
                subject=session.subject,
            )

    def _do(self, step: Step, output: Output) -> None:
        visit = self.session.visit
        where = {"number": visit.steps.index(step) + 1, "count": len(visit.steps)}
        self.listener.say(
            Message("Step {number} of {count}: {what}", what=f"{step.task} {step.target}".strip(), **where)
        )
        if step.task is Task.PLAY:
            return self._play(step, output)
        assert self.connection
        if step.task is Task.CALIBRATION:
            self._calibrate(self.connection, self.session.materials.protocols[step.target])
        elif step.task is Task.SIGNAL_CHECK:
            self._check_signal(self.connection)
        else:
            _wait(self.connection, step.seconds)
        visit.done(step)

    def _check_signal(self, connection: Connection) -> None:
        from decoder.quality import check_acquisition

        _wait(connection, CHECK_S)
        for problem in check_acquisition(connection.acquisition).problems:
            self.listener.say(Message("{what} {fix}", what=problem.what, fix=problem.fix))

    def _calibrate(self, connection: Connection, protocol: Protocol) -> Rig:
        session, listener = self.session, self.listener
        seed = session.source_seed()
        result = calibrate(session.store, connection, protocol, seed=seed, progress=listener.progress, say=listener.say)
        listener.say(result.model.evaluation.verdict)
        self.rig = EegRig(connection.source, connection.acquisition, result.model, threaded=False)
        return self.rig

    def _equip(self) -> Rig:
        """After an interruption, the subject's stored model."""
        session, connection = self.session, self.connection
        assert connection
        if model := subject_model(session.subject, session.store, connection.simulated):
            return EegRig(connection.source, connection.acquisition, model, threaded=False)
        return self._calibrate(connection, session.materials.first_protocol)

    def _play(self, step: Step, output: Output) -> None:
        session = self.session
        rig = self.rig = self.rig or self._equip()
        run = Run(session.setup(step, rig), rig, session.store, output)
        self.runs.append(run)
        play_headless(run, output, warn=self.listener.say)
        if not session.played(step, run):
            raise UserError("The source ended during a run. Start the session again to resume it.")
        if isinstance(rig, EegRig) and not session.plan.freeze_model:
            from study.learning import update_subject

            rig.model = update_subject(session.store, session.subject, rig.model, self.listener.progress).model


def open_session(store: Store, subject: str, materials: Materials, source: str, listener: Listener) -> HeadlessSession:
    """Connect, and begin or resume. Without live EEG it is a rehearsal, which never runs under a person's ID."""
    if rig := imitated_rig(source):
        if rig.origin is Origin.KEYBOARD:
            raise UserError("The keyboard needs a window. Leave out --headless, or use --source scripted:0.7.")
        return HeadlessSession(Session(store, rehearser(store, subject, claim=True), materials), None, rig, listener)
    from decoder.sources import parse_spec

    if parse_spec(source).kind == "sim":
        session = Session(store, rehearser(store, subject, claim=True), materials)
        connection = open_connection(store, session.subject, source, seed=session.source_seed(), threaded=False)
        return HeadlessSession(session, connection, None, listener)
    connection = open_connection(store, subject, source, threaded=False)
    try:
        if connection.origin is Origin.LIVE:
            check_person(store, connection.subject)
        else:
            connection = replace(connection, subject=rehearser(store, subject, claim=True))
        return HeadlessSession(Session(store, connection.subject, materials), connection, None, listener)
    except BaseException:
        connection.close()
        raise


def _wait(connection: Connection, length_s: float) -> None:
    """Let EEG come in. A headset is timed by the clock, so that a silent one holds nothing up."""
    acquisition = connection.acquisition
    now_s = time.monotonic if acquisition.info.is_live else lambda: acquisition.time_s
    until_s = now_s() + length_s
    while now_s() < until_s:
        acquisition.tick(STEP_S)
