"""Erases a subject from every place that bears their ID."""

from game.settings import Settings, save_settings
from study.rehearsal import rehearsal_id
from study.store import Store
from study.subjects import erase_subject


def erase_everywhere(store: Store, subject: str, settings: Settings) -> None:
    """Their own data, their rehearsals, and the settings' memory of who played last."""
    ids = (subject, rehearsal_id(subject))
    for each in store.subjects():
        if each.id in ids:
            erase_subject(store, each.id)
    if settings.subject in ids:
        settings.subject = ""
        save_settings(settings, store.folder)
