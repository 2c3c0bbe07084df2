"""A subject's age, sex, handedness and clinical note."""

from functools import partial
from typing import TYPE_CHECKING

import pygame

from decoder.messages import Message
from game.engine import art, theme
from game.engine.text import write
from game.engine.widgets.selector import Selector
from game.engine.widgets.text_field import TextField
from game.language import tr
from scenes.scene import CONTENT, Page, columns, rows
from study.stored import Subject
from study.subjects import MAX_AGE, MAX_TEXT, Handedness, Sex, set_details

if TYPE_CHECKING:
    from scenes.app import App

SEXES: dict[str, Message] = {Sex.FEMALE: Message("Female"), Sex.MALE: Message("Male"), Sex.OTHER: Message("Other sex")}
HANDS: dict[str, Message] = {
    Handedness.RIGHT: Message("Right-handed"),
    Handedness.LEFT: Message("Left-handed"),
    Handedness.BOTH: Message("Ambidextrous"),
}
INSIDE = CONTENT.inflate(-80, -64)
FACTS, NOTE = columns(INSIDE.move_to(top=INSIDE.top + 36, height=INSIDE.height - 36), 2, 48)
AGE, SEX, HAND = rows(FACTS, 3, 56, 110)  # one above the other, since left and right change a selector


def summary(subject: Subject) -> str:
    age = "" if subject.age is None else tr("Age {age}", age=subject.age)
    parts = (age, tr(SEXES.get(subject.sex, "")), tr(HANDS.get(subject.handedness, "")))
    return " · ".join(filter(None, parts)) or (tr("A clinical note") if subject.note else tr("None given"))


class DetailsScene(Page):
    """Each change is stored at once, except an age that makes no sense."""

    def __init__(self, app: "App", subject: str) -> None:
        super().__init__(app)
        known = app.store.subject(subject)
        self._subject, self._age = known.id, known.age
        self._typed_age = "" if known.age is None else str(known.age)
        self._details = {"sex": known.sex, "handedness": known.handedness, "note": known.note}
        self._age_is_odd = False

    def title(self) -> str:
        return tr("Details of {subject}", subject=self._subject)

    def subtitle(self) -> str:
        return tr("All are optional, and saved as you go. Write nothing that names the person.")

    def build(self) -> None:
        self.form.add(TextField(AGE, tr("Years"), self._typed_age, changed=self._set_age, limit=8))
        for box, field, words in ((SEX, "sex", SEXES), (HAND, "handedness", HANDS)):
            options = {"": tr("Not given"), **{value: tr(word) for value, word in words.items()}}
            self.form.add(Selector(box, "", options, self._details[field], partial(self._set, field)))
        hint, changed = tr("Such as a diagnosis, the affected side or medication"), partial(self._set, "note")
        self.form.add(TextField(NOTE, hint, self._details["note"], changed=changed, multiline=True, limit=MAX_TEXT))
        self.add_action(tr("Done"), self.back)

    def paint(self, surface: pygame.Surface) -> None:
        art.card(surface, CONTENT)
        for box, name in ((AGE, tr("Age")), (SEX, tr("Sex")), (HAND, tr("Handedness")), (NOTE, tr("Clinical note"))):
            write(surface, name, box.move_to(top=box.top - 38, height=28), bold=True)
        if self._age_is_odd:
            problem = tr("Not saved. Give whole years, from 0 to {most}.", most=MAX_AGE)
            write(surface, problem, AGE.move_to(top=AGE.bottom + 10, height=48), theme.SMALL, theme.BAD, bold=True)

    def close(self) -> None:
        if self._age_is_odd:
            self.app.toast(tr("The age was not saved. Give whole years, from 0 to {most}.", most=MAX_AGE))

    def _set_age(self, typed: str) -> None:
        self._typed_age = typed = typed.strip()
        self._age_is_odd = bool(typed) and not (typed.isdecimal() and int(typed) <= MAX_AGE)
        self._save()

    def _set(self, field: str, value: str) -> None:
        self._details[field] = value
        self._save()

    def _save(self) -> None:
        """Not the 13 of a mistyped 130: an odd age leaves the one that the screen opened with."""
        age = self._age if self._age_is_odd else int(self._typed_age) if self._typed_age else None
        set_details(self.app.store, self._subject, age=age, **self._details)
