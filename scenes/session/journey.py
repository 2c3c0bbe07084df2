"""Leads from one step of a plan to the next: opens each step's screens, and connects the headset when it is needed."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from decoder.feed import Origin
from game.language import tr
from game.rig import imitated_rig
from game.run import Run
from game.session import EEG_TASKS, Materials, Session
from scenes.dialog import Notice
from scenes.play import PlayScene
from scenes.player import Player, keyboard_player
from scenes.session.check_in import CheckInScene
from scenes.session.consent import ConsentScene
from scenes.session.hub import HubScene
from scenes.session.plan import PlanScene
from scenes.session.questionnaire import QuestionnaireScene
from scenes.session.rest import RestScene
from study.plan import Task
from study.rehearsal import check_person, rehearser
from study.visit import Step

if TYPE_CHECKING:
    from scenes.app import App
    from study.calibration.connection import Connection
    from study.calibration.protocol import Protocol


def run_session(app: "App", subject: str, materials: Materials | None = None, source: str = "") -> None:
    """Open the subject's hub, on the plan of `materials` if given. With `source` too, go straight on to that plan."""

    def begin(chosen: Materials, spec: str) -> None:
        app.push(PlanScene(app, Journey(app, subject, chosen, spec)))

    app.home()
    app.push(HubScene(app, subject, begin, materials))
    if materials and source:
        begin(materials, source)


class Journey:
    """An empty `source` is a headset that is yet to be chosen. Whatever gives no live EEG makes it a rehearsal."""

    def __init__(self, app: "App", subject: str, materials: Materials, source: str) -> None:
        self._app, self._source = app, source
        self.connection: Connection | None = None
        self.player: Player | None = None
        imitation = imitated_rig(source) if source else None
        self.uses_eeg = imitation is None
        simulated = source.strip().lower().partition(":")[0] == "sim"
        self.origin = imitation.origin if imitation else Origin.SIMULATED if simulated else Origin.LIVE
        if self.origin is Origin.LIVE:
            check_person(app.store, subject)
        else:
            subject = rehearser(app.store, subject)
        self.session = Session(app.store, subject, materials)
        if imitation:
            self.player = keyboard_player(subject, app.settings) if source == "keyboard" else Player(subject, imitation)

    def next_step(self) -> Step | None:
        """Without EEG, the steps that need it are skipped as they come up."""
        while (step := self.session.next) and step.task in EEG_TASKS and not self.uses_eeg:
            self.session.visit.skip(step)
        return step

    def start(self, step: Step) -> None:
        """The step is ticked off only once it is carried through. Backing out leaves it to be offered again."""
        app, subject, materials = self._app, self.session.subject, self.session.materials
        done = partial(self._done, step)
        match step.task:
            case Task.CONSENT:
                app.push(ConsentScene(app, subject, done))
            case Task.LOGBOOK:
                app.push(CheckInScene(app, subject, done))
            case Task.BREAK:
                app.push(RestScene(app, step.seconds, done))
            case Task.QUESTIONNAIRE:
                app.push(QuestionnaireScene(app, subject, materials.questionnaires[step.target], done))
            case Task.SIGNAL_CHECK:
                self.check_signal(done)
            case Task.CALIBRATION:
                self.calibrate(materials.protocols[step.target], done)
            case Task.PLAY:
                self._equipped(partial(self._play, step))

    def check_signal(self, then: Callable[[], object]) -> None:
        from scenes.headset.journey import check_signal

        self._connected(lambda connection: check_signal(self._app, connection, then))

    def calibrate(self, protocol: "Protocol", then: Callable[[], object]) -> None:
        from scenes.headset.journey import calibrate

        equip, seed = partial(self._equip, then), self.session.source_seed()
        self._connected(lambda connection: calibrate(self._app, connection, protocol, equip, seed))

    def close(self) -> None:
        """Let go of the headset, so that it can be connected anew."""
        if self.player:
            self.player.learner.stop()
        self._app.visit.close()

    def _done(self, step: Step) -> None:
        self.session.visit.done(step)
        self._app.scene.rebuild()

    def _play(self, step: Step) -> None:
        player = self.player
        assert player

        def played(run: Run) -> None:
            if not self.session.played(step, run):
                self._app.toast(tr("That run is saved as unfinished. Play it again, or skip it."))
            self._app.scene.rebuild()

        player.learner.stop()
        self._app.push(PlayScene(self._app, player, self.session.setup(step, player.rig, player.only), played))

    def _equip(self, then: Callable[[], object], player: Player) -> None:
        self.player = player
        then()

    def _resume(self, then: Callable[[], object], player: Player) -> None:
        player.only = self.session.narrowed_to(player.rig.model_version)
        self._equip(then, player)

    def _equipped(self, then: Callable[[], object]) -> None:
        """After a stop: connect again, check the signal, and take up the stored model. Without one, calibrate."""
        if self.player:
            then()
        elif self.connection is None:
            self.check_signal(partial(self._equipped, then))
        elif self._app.store.current_model(self.session.subject, self.connection.simulated):
            from scenes.headset.journey import reuse_model

            reuse_model(self._app, self.connection, partial(self._resume, then))
        else:
            self._app.toast(tr("There is no model yet, so calibration comes first."))
            self.calibrate(self.session.materials.first_protocol, then)

    def _connected(self, then: "Callable[[Connection], object]") -> None:
        from scenes.headset.journey import connect

        if self.connection:
            then(self.connection)
        else:
            connect(
                self._app, self.session.subject, partial(self._adopt, then), self._source, self.session.source_seed()
            )

    def _adopt(self, then: "Callable[[Connection], object]", connection: "Connection") -> None:
        if connection.origin is self.origin:
            self.connection = connection
            then(connection)
            return
        self._app.visit.close()
        text = tr(
            "This source gives no live EEG, so it cannot count towards the session of {subject}. "
            "Choose a headset, or go on as a rehearsal.",
            subject=self.session.subject,
        )
        action = tr("Rehearse"), partial(self._rehearse, connection)
        self._app.push(Notice(self._app, tr("That is not a headset"), text, action))

    def _rehearse(self, connection: "Connection") -> None:
        store = self._app.store
        self._source, self.origin = connection.source, connection.origin
        self.session = Session(store, rehearser(store, self.session.subject), self.session.materials)
        self._app.scene.rebuild()
