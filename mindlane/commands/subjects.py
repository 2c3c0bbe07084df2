"""`subjects`, `subject` and `erase`: who takes part."""

from typing import TYPE_CHECKING, Annotated

import typer

from mindlane import console
from mindlane.options import Data, Json, Subject
from mindlane.study_options import Yes, confirm

if TYPE_CHECKING:
    from study.store import Store


def subjects(data: Data = None, as_json: Json = False) -> None:
    """List the subjects."""
    from study.folder import data_folder
    from study.store import Store

    with Store(data_folder(data), read_only=True) as store:
        found = [_describe(store, each.id) for each in store.subjects()]
    console.show(found, "\n".join(map(_line, found)) or "There are no subjects yet.", as_json)


def subject(
    subject: Subject,
    age: Annotated[int | None, typer.Option(metavar="YEARS", help="Age.")] = None,
    sex: Annotated[str | None, typer.Option(metavar="WORD", help="female, male or other.")] = None,
    handedness: Annotated[str | None, typer.Option(metavar="WORD", help="right, left or both.")] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="A clinical note.")] = None,
    consent: Annotated[bool | None, typer.Option(help="Record that consent was given, or take that back.")] = None,
    freeze: Annotated[bool | None, typer.Option(help="Keep play from updating the subject's model.")] = None,
    data: Data = None,
    as_json: Json = False,
) -> None:
    """Add a subject, or change their details."""
    from study.folder import data_folder
    from study.store import Store
    from study.subjects import lookalikes, set_consent, set_details

    with Store(data_folder(data)) as store, store.transaction():
        known = store.ensure_subject(subject)
        set_details(
            store,
            subject,
            age=known.age if age is None else age,
            sex=known.sex if sex is None else sex,
            handedness=known.handedness if handedness is None else handedness,
            note=known.note if note is None else note,
        )
        if consent is not None:
            set_consent(store, subject, consent)
        if freeze is not None:
            store.set_frozen(subject, freeze)
        console.warn(*(f"{other} is a different subject from {known.id}." for other in lookalikes(store, subject)))
        described = _describe(store, known.id)
    console.show(described, _line(described), as_json)


def erase(subject: Subject, yes: Yes = False, data: Data = None, as_json: Json = False) -> None:
    """Erase a subject completely: details, scores, answers, recordings and models."""
    from game.erasure import erase_everywhere
    from game.settings import load_settings
    from study.folder import data_folder
    from study.store import Store
    from study.subjects import holdings

    with Store(data_folder(data)) as store:
        name, held = store.subject(subject).id, vars(holdings(store, subject))
        listed = ", ".join(f"{what} {count}" for what, count in held.items())
        if not yes:
            confirm(f"This erases {name} for good ({listed}).", name)
        erase_everywhere(store, name, load_settings(store.folder))
    text = f"Erased {name} ({listed}). Exports, reports and backups made earlier still hold their data."
    console.show({"subject": name, **held}, text, as_json)


def _describe(store: "Store", name: str) -> dict[str, object]:
    from study.subjects import holdings

    known = store.subject(name)
    details = {key: getattr(known, key) for key in ("age", "sex", "handedness", "note")}
    consent_at = known.consent_at and known.consent_at.isoformat()
    standing = {"consent_at": consent_at, "frozen": store.is_frozen(name)}
    return {"subject": name, **details, **standing, **vars(holdings(store, name))}


def _line(described: dict[str, object]) -> str:
    shown = ("age", "sex", "handedness", "sessions", "runs", "recordings", "models")
    parts = [f"{key} {described[key]}" for key in shown if described[key] not in (None, "")]
    consent = "consent recorded" if described["consent_at"] else "no consent recorded"
    return f"{described['subject']}: {', '.join([*parts, consent])}" + ", model frozen" * bool(described["frozen"])


def register(app: typer.Typer) -> None:
    for command in (subjects, subject, erase):
        app.command()(command)
