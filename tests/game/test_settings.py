import json

import pytest

from decoder.messages import UserError
from game.settings import FILE, Settings, load_settings, save_settings


def test_settings_survive_a_restart(tmp_path):
    settings = Settings(language="es", volume=0.2, keys={"feet": "s"}, outputs=["lsl"], subject="Íñigo")
    save_settings(settings, tmp_path)
    assert load_settings(tmp_path) == settings


@pytest.mark.parametrize("text", ["", "[1]", "{", "[" * 50_000])
def test_a_damaged_file_gives_the_defaults(tmp_path, text):
    (tmp_path / FILE).write_text(text, encoding="utf-8")
    assert load_settings(tmp_path) == Settings()


def test_one_bad_value_spoils_no_other(tmp_path):
    (tmp_path / FILE).write_text('{"volume": 9, "language": "es"}', encoding="utf-16")
    assert load_settings(tmp_path) == Settings(language="es")


def test_a_newer_file_is_left_alone(tmp_path):
    (tmp_path / FILE).write_text(text := json.dumps({"version": 2}), encoding="utf-8")
    with pytest.raises(UserError, match="newer"):
        save_settings(Settings(), tmp_path)
    assert (tmp_path / FILE).read_text(encoding="utf-8") == text
