"""Walks through every screen, in whatever language the game is in. Each leg starts and ends at the menu."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np

from decoder.classes import KNOWN
from decoder.evaluation.scorecard import Advice, Evaluation
from decoder.messages import Message
from decoder.realtime import quality
from decoder.realtime.acquisition import Acquisition
from decoder.realtime.decision import Hold, Pace
from decoder.realtime.feed import Link, Status
from decoder.sources.delivery import Delivery
from decoder.sources.discovery import Devices, Stream
from game.language import pick, tr
from game.outputs import open_outputs
from game.play.headless import play_headless
from game.play.rig import imitated_rig
from game.play.run import Run, Setup
from game.rules.course import Action, Course, CourseStep
from game.rules.level import find_level, shipped_levels
from scenes.calibration.breaks import BreakScene
from scenes.calibration.briefing import BriefingScene
from scenes.calibration.cues import CueScene
from scenes.calibration.protocols import ProtocolScene
from scenes.calibration.verdict import VerdictScene
from scenes.calibration.warm_up import WarmUpScene
from scenes.common.dialog import Notice
from scenes.exporting.done import DoneScene
from scenes.exporting.unblind import UnblindScene
from scenes.headset import start
from scenes.headset.connect import ConnectScene
from scenes.headset.hub import HeadsetHubScene
from scenes.headset.signal import SignalScene
from scenes.headset.wiring import WiringScene
from scenes.hud.console import EYES_CLOSED_S, Console
from scenes.playing.results import ResultsScene
from scenes.session.questionnaire import QuestionnaireScene
from scenes.session.rest import RestScene
from scenes.session.start import run_session
from scenes.stages import STAGES
from study.design.questionnaire import find_questionnaire
from study.storage.run_data import RunState, Verdict
from tests.plans import shelve
from tests.scenes.stages.rehearsal import Rehearsal, canvas

SHORT_PROTOCOL = {
    "title": {"en": "Tour", "es": "Recorrido"},
    "classes": ["left_hand", "right_hand", "feet"],
    "blocks": 2,
    "stop_early": True,
    "trials_per_class": 4,
    "trial": [{"do": "rest", "seconds": 2}, {"do": "preview", "seconds": 1}, {"do": "imagine", "seconds": 3}],
    "pipeline": "csp-lda",
}


def click(window, *labels):
    for label in labels:
        window.click(tr(label))


def peek(window, *labels):
    """Open each of these and come back."""
    for label in labels:
        click(window, label)
        window.press("escape")


def reach(window, kind, step_s=0.25):
    window.until(lambda: window.at(kind) and not getattr(window.scene, "task", None), step_s=step_s)
    return window.scene


def playing(window, monkeypatch):
    peek(window, "Progress")
    window.click(tr("Player: {subject}", subject=tr("guest")))
    window.type("P01")
    window.press("return")
    click(window, "Settings", "Left arrow")
    window.press("escape")
    peek(window, "Robot hand and other outputs")
    click(window, "Back", "Play with the keyboard")
    for level in shipped_levels():
        window.click(pick(level.titles))
        window.press("escape")
    window.click(pick(find_level("dodge").titles))
    window.press("return")
    window.wait(3, 0.25)
    _every_status(window, monkeypatch, Run)
    window.press("escape")
    click(window, "End this run")
    _every_result(window, reach(window, ResultsScene))
    window.app.home()


def _every_status(window, monkeypatch, owner):
    trouble = Message("No data from {device}. Check its power and range. Reconnecting.", device="OpenBCI Cyton+Daisy")
    with monkeypatch.context() as patch:
        for link in (Link.STALLED, Link.FLOWING):
            patch.setattr(owner, "status", Status(link, trouble))
            window.draw()


def _every_result(window, screen):
    screen._run._run.state = RunState.FINISHED
    for verdict, stars, new_best in (
        (Verdict.NOT_ABOVE_CHANCE, 0, False),
        (Verdict.ABOVE_CHANCE, 1, False),
        (Verdict.ABOVE_CHANCE, 2, False),
        (Verdict.ABOVE_CHANCE, 3, False),
        (Verdict.ABOVE_CHANCE, 3, True),
        (Verdict.UNSCORED, 0, False),
    ):
        screen.outcome = replace(screen.outcome, verdict=verdict, stars=stars, p_value=0.01, chance_score=12.5)
        screen._new_best = new_best
        window.draw()


def _every_signal_problem(window):
    screen, names = window.scene, ("AFz", "F3", "F4", "Cz", "C3", "C4", "P3", "P4")
    info = replace(screen._acquisition.info, channels=("Fp1",))
    delivery = Delivery(loss_share=0.25, measured_rate_hz=125, burst_s=2.5)
    others = quality.check(np.empty((1, 0)), info, delivery).problems
    for state in set(quality.State) - {quality.State.GOOD}:
        electrodes = tuple(quality.Electrode(name, state, 10, 1000) for name in names)
        problems = (*quality._electrode_problems(electrodes, 50), *others)
        for shown in (problems, problems[1:2], others[1:]):
            screen.check = replace(screen.check, electrodes=electrodes, problems=shown)
            window.draw()


def records(window, monkeypatch):
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: window.store.folder.parent)
    for subject, level in (("P02", "highway"), ("P01", "highway"), ("P01", "dodge_lives"), ("P01", "dodge_lives")):
        output = open_outputs([])
        setup = Setup(subject, find_level(level), Pace.FLUID, 0)
        play_headless(Run(setup, imitated_rig("scripted:0.8"), window.store, output), output)
    peek(window, "Play with the keyboard")
    click(window, "Progress")
    peek(window, "Another player")
    click(window, "Back", "Export", "Report", "Raw EEG", "Tables", "Export")
    reach(window, DoneScene)
    window.app.replace(UnblindScene(window.app, ["controlled"]))
    window.draw()
    window.app.home()


def session(window, monkeypatch):
    run_session(window.app, "P01")
    window.draw()
    peek(window, "Consent", "Details", "Logbook", "Questionnaire", "Erase this subject…")
    click(window, "Keyboard", "Start", "Consent was given", "Start", "Tired", "Continue")
    window.app.push(RestScene(window.app, 1, lambda: None))
    window.draw()
    window.wait(2, 1)
    for name in ("arm_guess", "experience", "miq_r"):
        questionnaire = find_questionnaire(name, window.store.folder)
        window.app.push(QuestionnaireScene(window.app, "P01", questionnaire, lambda: None))
        window.draw()
        while window.at(QuestionnaireScene):
            window.click(next(filter(window.labels.__contains__, map(tr, ("Start", "Skip", "Finish")))))
    window.app.home()


def connecting(window, monkeypatch):
    streams = (Stream("EmotivDataStream-EEG", "lsl:EmotivDataStream-EEG", "EEG", 14, 128, "lab-pc"),)
    monkeypatch.setattr("scenes.headset.connect.discover", partial(Devices, streams=streams))
    monkeypatch.setattr("scenes.headset.port.serial_ports", list)
    peek(window, "Watch the simulated person")
    start.use_headset(window.app, "P01")
    window.draw()
    reach(window, ConnectScene)
    peek(window, "OpenBCI Cyton", "Mind Monitor")
    click(window, "Something else")
    window.type("sim:x")
    window.press("return")
    reach(window, Notice)
    window.app.home()


def calibrating(window, monkeypatch):
    def connected(connection):
        start.open_headset(window.app, connection)
        window.app.push(WiringScene(window.app, connection, lambda: None))

    shelve(window.store.folder, "protocols", "tour", **SHORT_PROTOCOL)
    start.connect(window.app, "P01", connected, "sim:1", seed=1)
    window.draw()
    reach(window, WiringScene)
    window.app.pop()
    reach(window, SignalScene)
    window.wait(4, 0.5)
    _every_signal_problem(window)
    _every_status(window, monkeypatch, Acquisition)
    window.press("return")
    reach(window, WarmUpScene)
    click(window, "Other calibrations")
    reach(window, ProtocolScene)
    for card in [each.label for each in window.scene.form.widgets[:5]]:
        window.click(card)
    window.click(pick(SHORT_PROTOCOL["title"]))
    click(window, "Continue")
    reach(window, BriefingScene)
    click(window, "Start")
    reach(window, CueScene)
    for _ in range(10):
        window.wait(1, 0.5)
    _every_status(window, monkeypatch, Acquisition)
    click(window, "Pause", "Continue", "Skip ahead")
    reach(window, BreakScene)
    click(window, "Finish now")
    reach(window, VerdictScene)
    _every_verdict(window, monkeypatch)
    window.press("return")
    window.press("escape")
    reach(window, HeadsetHubScene)
    window.app.home()


def _every_verdict(window, monkeypatch):
    for advice in (Advice.NO_SIGNAL, Advice.RECORD_MORE, Advice.PLAY_PAIR, Advice.PLAY_ALL):
        monkeypatch.setattr(Evaluation, "recommendation", advice)
        window.scene.rebuild()
        window.draw()


def hud(look):
    """Hands `look` a picture of every state of the display during play."""
    for scenario in STAGES:
        play = Rehearsal(scenario, title=pick(find_level(scenario).titles))
        look(play.picture(keys={"left_hand": "space"}))
        while play.snapshot.course.steps and not play.snapshot.course.over:
            look(play.picture())
            play.hit(seconds=0.1)
        look(play.picture())
    look(Rehearsal("dodge").miss(0.1).picture())
    look(Rehearsal("training").command("jaw", 0.1).picture())
    for classes in (KNOWN[:4], KNOWN[4:]):
        play = Rehearsal("bathroom", classes=classes)
        for name in classes:
            look(play.wait(0.3, commands=play.snapshot.commands + 1, command=name, hit=False).picture())
            play.hit(seconds=0.1)
    play = Rehearsal("bathroom", hits=3).hit(seconds=0.3)
    look(play.picture(bars=True))
    look(play.wait(0.1, helped=True).picture())
    for action in Action:
        course = Course((CourseStep(action, "feet"),))
        console = Console(replace(play.snapshot, course=course), 0)
        console.draw(canvas(), show_cue_panel=False, key_names={})
    for scenario in ("bathroom", "training"):
        play = Rehearsal(scenario, pace=Pace.CLASSIC)
        for hold in Hold:
            look(play.wait(EYES_CLOSED_S + 0.3, hold=hold).picture())


def legs():
    """These legs, and those of every tour_<topic>.py beside this file."""
    more = [import_module(f"tests.scenes.{file.stem}") for file in sorted(Path(__file__).parent.glob("tour_*.py"))]
    return (playing, records, session, connecting, calibrating, *(leg for module in more for leg in module.LEGS))
