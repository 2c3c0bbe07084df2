"""What the window does across its screens: settings that reach play, the tone, and late failures."""

import errno
import os

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from decoder.realtime.feed import Origin
from decoder.sources.base import StreamInfo
from decoder.storage.journal import JournalWriter
from game.engine import text
from game.language import pick
from game.rules.level import find_level
from scenes.common.app import App
from scenes.common.dialog import Notice
from scenes.home.doctor import DoctorScene
from scenes.home.menu import MenuScene
from tests.scenes.stages.rehearsal import changed


def play(window):
    window.click("Play with the keyboard")
    window.click(pick(find_level("bathroom").titles))
    window.press("return")
    window.until(lambda: window.scene.run.id)
    return window.scene.run


def test_the_tone_follows_a_held_key_and_stops_with_the_pause(window, monkeypatch):
    heard = []
    run = play(window)
    monkeypatch.setattr(window.app.sounds, "follow", heard.append)
    monkeypatch.setattr(window.app.sounds, "hush", lambda: heard.append(None))
    window.wait(1)
    assert set(heard) == {0}
    window.key(window.app.settings.keys_for(run.snapshot.classes)[run.snapshot.course.cue], True)
    window.until(lambda: run.snapshot.commands > 1, step_s=0.02)
    assert max(heard) > 0.3
    window.press("escape")
    assert heard[-1] is None


def test_the_pause_card_brings_the_bars(window):
    play(window)
    plain = window.draw().copy()
    window.press("escape")
    window.click("Movement bars")
    window.click("Continue")
    assert changed(plain, window.draw(), (930, 528, 100, 150)).mean() > 0.1


def test_larger_text_is_applied_and_the_settings_lead_to_the_doctor(window, monkeypatch):
    monkeypatch.setattr("game.doctor.find_spec", lambda name: None)
    window.click("Settings")
    for size in (26, 20):
        window.click("Larger text")
        assert text.shown_size(20) == size
    window.click("Check this computer")
    assert window.at(DoctorScene)


def test_a_recording_whose_last_write_fails_is_reported(window, monkeypatch, tmp_path):
    def fail(_):
        raise OSError(errno.EIO, "x")

    monkeypatch.setattr(os, "fsync", fail)
    JournalWriter(tmp_path / "a.mleeg", StreamInfo(("C3",), 100.0, "test", Origin.LIVE)).close()
    window.wait(0.1)
    assert window.at(Notice)
    assert "failed to save" in window.scene.text


def test_matrix_products_keep_to_one_thread_while_the_window_is_open(window, store):
    with threadpool_limits(2, user_api="blas"):
        usual = blas_threads()
        if usual != {2}:
            pytest.skip("this NumPy's threads cannot be set")
        app = App(store, MenuScene)
        during = blas_threads()
        app.close()
        assert (during, blas_threads()) == ({1}, usual)


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}
