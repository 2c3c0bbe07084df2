"""Everything about one subject: the plan to follow, and their records."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import pygame

from decoder.feed import Origin
from decoder.messages import Message, UserError
from game.engine import art, theme
from game.engine.text import write
from game.engine.widgets.button import Button, Look
from game.engine.widgets.selector import Selector
from game.language import pick, tr
from game.session import Materials
from scenes import wording
from scenes.progress import ProgressScene
from scenes.scene import CONTENT, FOOTER, Page, Scene, columns, rows
from scenes.session import details
from scenes.session.choose_questionnaire import ChooseQuestionnaireScene
from scenes.session.consent import ConsentScene
from scenes.session.erase import EraseScene
from scenes.session.logbook import LogbookScene, all_entries
from scenes.session.steps import step_name
from study.plan import Task, find_plan, plan_files
from study.rehearsal import is_rehearsal
from study.visit import Visit, is_unfinished, passes_done

if TYPE_CHECKING:
    from scenes.app import App

PLAN = CONTENT.move_to(width=720)
INSIDE = PLAN.inflate(-56, -48)
RECORDS = pygame.Rect(PLAN.right + 16, CONTENT.top, CONTENT.width - PLAN.width - 16, CONTENT.height)
CHOOSER = INSIDE.move_to(height=56)
OUTLINE = INSIDE.move_to(top=CHOOSER.bottom + 16, height=132)
START = INSIDE.move_to(top=OUTLINE.bottom + 20, height=84)
REHEARSE = INSIDE.move_to(top=INSIDE.bottom - 56, height=56)


class HubScene(Page):
    """`begin` gets the chosen plan and a source. It opens on the plan `given`, else on the one last followed."""

    def __init__(
        self, app: "App", subject: str, begin: Callable[[Materials, str], object], given: Materials | None = None
    ) -> None:
        super().__init__(app)
        self.subject, self._begin = subject, begin
        self._opened: object = None  # its button gets the focus back
        self._plans: dict[str, Materials | Message] = {}
        for name, path in plan_files(app.store.folder).items():
            self._read(name, str(path))
        if given:
            self._plans[given.plan.name] = given
        self._name = given.plan.name if given else self._likeliest()

    def title(self) -> str:
        return tr("Session with {subject}", subject=wording.who(self.subject))

    def subtitle(self) -> str:
        return tr("Choose a plan, and the game leads the way. You can stop at any point and resume later.")

    def build(self) -> None:
        titles = {name: pick(it.plan.titles) if isinstance(it, Materials) else name for name, it in self._plans.items()}
        self.form.add(Selector(CHOOSER, tr("Plan"), titles, self._name, self._choose))
        self._chosen = self._plans[self._name]
        if isinstance(self._chosen, Materials):
            try:
                self._add_ways(self._chosen)
            except UserError as error:
                self._chosen = error.message
        self._add_records()
        self.add_back()
        box = pygame.Rect(FOOTER.right - 276, FOOTER.top, 276, FOOTER.height)
        self.form.add(Button(box, tr("Erase this subject…"), partial(self._open, EraseScene), Look.DANGER))

    def event(self, event: pygame.Event) -> None:
        if event.type == pygame.DROPFILE:
            dropped = Materials(self.app.store, find_plan(event.file, self.app.store.folder))
            self._plans[dropped.plan.name] = dropped
            self._choose(dropped.plan.name)
        else:
            super().event(event)

    def paint(self, surface: pygame.Surface) -> None:
        art.card(surface, PLAN)
        if isinstance(self._chosen, Message):
            room = OUTLINE.inflate(-16, 0).move(0, 16)
            write(surface, tr("This plan cannot be used"), room.move_to(height=36), theme.HEADING, theme.BAD, bold=True)
            write(surface, tr(self._chosen), room.move_to(top=room.top + 48, height=280), 18)
            return
        room = OUTLINE.inflate(-8, 0)
        write(surface, _conditions(self._chosen), room.move_to(height=26), 18, bold=True)
        write(surface, _outline(self._chosen), room.move_to(top=room.top + 32, height=100), 18, theme.MUTED)
        note = tr("Or rehearse first. A rehearsal is kept apart from this person's data.")
        write(surface, note, room.move_to(top=REHEARSE.top - 52, height=44), theme.SMALL, theme.MUTED, middle=True)

    def _read(self, name: str, path: str) -> None:
        try:
            self._plans[name] = Materials(self.app.store, find_plan(path, self.app.store.folder))
        except UserError as error:
            self._plans[name] = error.message

    def _likeliest(self) -> str:
        """The subject's unfinished plan, else the one that they followed last, else the one that any person did."""
        store = self.app.store
        plans = {name: each.plan for name, each in self._plans.items() if isinstance(each, Materials)}
        runs = store.runs(self.subject) or [run for run in store.runs() if run.start.origin is Origin.LIVE]
        followed = [run.start.plan_hash for run in runs if run.start.plan_hash]

        def rank(name: str) -> tuple[bool, ...]:
            return (
                is_unfinished(store, self.subject, plans[name]),
                [plans[name].hash] == followed[-1:],
                name == "standard",
            )

        return max(plans, key=rank, default="standard")

    def _add_ways(self, materials: Materials) -> None:
        store, plan = self.app.store, materials.plan
        label = tr("Start with a headset")
        detail = tr("Session {number}", number=passes_done(store, self.subject, plan) + 1)
        if rehearsal := is_rehearsal(store, self.subject):
            detail = tr("This ID is a rehearsal's. A person needs a new one.")
        elif is_unfinished(store, self.subject, plan) and (step := (visit := Visit(store, self.subject, plan)).next):
            label, name = tr("Resume with a headset"), step_name(materials, step.task, step.target)
            place = {"number": visit.steps.index(step) + 1, "count": len(visit.steps)}
            detail = f"{tr('Step {number} of {count}', **place)} · {name}"
        start = partial(self._begin, materials)
        live = Button(START, label, partial(start, ""), Look.PRIMARY, icon="icon_headset", detail=detail)
        live.enabled = not rehearsal
        self.form.add(live, focus=True)
        left, right = columns(REHEARSE, 2)
        self.form.add(Button(left, tr("Simulated person"), partial(start, "sim"), icon="icon_robot"))
        self.form.add(Button(right, tr("Keyboard"), partial(start, "keyboard"), icon="icon_keyboard"))

    def _add_records(self) -> None:
        store = self.app.store
        subject = store.subject(self.subject)
        day = subject.consent_at
        consent = tr("Recorded on {day}", day=day.date()) if day else tr("Not recorded yet")
        entries = tr("Entries: {count}", count=len(all_entries(self.app, self.subject)))
        runs = tr("Runs: {count}", count=len(store.runs(self.subject)))
        records = (
            (tr("Details"), details.summary(subject), "icon_person", details.DetailsScene),
            (tr("Consent"), consent, "icon_check" if day else "icon_warning", ConsentScene),
            (tr("Logbook"), entries, "icon_book", LogbookScene),
            (tr("Questionnaire"), tr("Fill one in on its own"), "icon_clipboard", ChooseQuestionnaireScene),
            (tr("Progress"), runs, "icon_chart", ProgressScene),
        )
        for box, (label, detail, icon, screen) in zip(rows(RECORDS, 5, 88), records, strict=True):
            button = Button(box, label, partial(self._open, screen), icon=icon, detail=detail)
            self.form.add(button, focus=screen is self._opened)

    def _open(self, screen: "Callable[[App, str], Scene]") -> None:
        self._opened = screen
        self.app.push(screen(self.app, self.subject))

    def _choose(self, name: str) -> None:
        self._name = name
        self.rebuild(keep_focus=True)


def _conditions(materials: Materials) -> str:
    plan = materials.plan
    runs = tr("Runs: {count}", count=sum(item.runs for item in plan.steps if item.do is Task.PLAY))
    return " · ".join((runs, wording.pace_label(plan.pace), *[tr("With a sham control")] * bool(plan.sham)))


def _outline(materials: Materials) -> str:
    plan = materials.plan
    names = [
        step_name(materials, item.do, plan.resolve(item.level or item.questionnaire or ""))
        + f"\u00a0×{item.runs}" * (item.runs > 1)
        for item in plan.steps[:16]
    ]
    return "  ›  ".join(name.replace(" ", "\u00a0") for name in names) + "  ›  …" * (len(plan.steps) > 16)
