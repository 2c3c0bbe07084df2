import ast
from collections import Counter
from pathlib import Path

import pytest
import yaml

import levels
from decoder.messages import Message, UserError
from game import language
from game.language import LANGUAGES, system_language, translate
from tests import translations
from tests.translations import bare_words, built_templates, entries, gaps, placeholders, sources

OTHERS = sorted(set(LANGUAGES) - {"en"})
TEXT_FIELDS = {"title", "how_to", "about", "intro", "text", "comment"}


@pytest.mark.parametrize("code", OTHERS)
def test_nothing_is_missing_or_stale(code):
    assert not gaps(code), "\n".join(gaps(code))


@pytest.mark.parametrize("code", OTHERS)
def test_each_key_has_one_translation_with_the_same_placeholders(code):
    assert [key for key, count in Counter(key for key, _ in entries(code)).items() if count > 1] == []
    assert [key for key, text in entries(code) if not text.strip() or placeholders(key) != placeholders(text)] == []


def test_nothing_was_copied_in_place_of_translating():
    copied = {key for key, text in entries("es") if key == text and " " in key and not placeholders(key)}
    assert copied == set()


def test_templates_are_literals_and_no_words_bypass_translation():
    trees = {path: tree for path, tree in sources().items() if path not in translations.PASS_TEMPLATES_ON}
    faults = {path: built_templates(tree) + bare_words(tree) for path, tree in trees.items()}
    assert {path: found for path, found in faults.items() if found} == {}


def test_the_window_imports_nothing_that_is_listed_as_command_line_only():
    listed = tuple(path.removesuffix(".py").strip("/").replace("/", ".") for path in translations.COMMAND_LINE_ONLY)
    imported = {
        f"{node.module}.{name.name}"
        for tree in sources().values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }
    assert {name for name in imported if name.startswith(listed)} == set()


@pytest.mark.parametrize(
    "line",
    [
        'tr(f"Hello, {name}")',
        'tr("Hello, " + name)',
        "tr(template, name=name)",
        "UserError(reason)",
        'Message("Hello, {}".format(name))',
        'write(surface, "Hello", box)',
        'write(surface, f"{count} runs" if count else "", box)',
        'Button(box, tr("Play"), play, detail="Now")',
        'Selector(box, "", {1: "One"}, 1, changed)',
        'def title(self): return "Hello"',
    ],
)
def test_the_search_finds_text_that_cannot_be_translated(line):
    tree = ast.parse(line)
    assert built_templates(tree) or bare_words(tree)


def texts_in(node, field=""):
    if field in TEXT_FIELDS or (isinstance(node, dict) and "en" in node):
        yield node
    elif isinstance(node, dict):
        for key, item in node.items():
            yield from texts_in(item, "text" if field == "labels" else key)
    elif isinstance(node, list):
        for item in node:
            yield from texts_in(item)


@pytest.mark.parametrize("file", sorted(Path(levels.__file__).parent.rglob("*.yaml")), ids=lambda file: file.stem)
def test_shipped_yaml_has_every_language(file):
    texts = list(texts_in(yaml.safe_load(file.read_text(encoding="utf-8"))))
    assert texts
    assert [text for text in texts if set(text) != set(LANGUAGES) or not all(text.values())] == []


@pytest.mark.parametrize(
    ("message", "spanish"),
    [
        (Message("{time:.1f} s", time=2.5), "2,5 s"),
        (Message("Hit rate: {rate:.0%}", rate=0.5), "Aciertos: 50\xa0%"),
        (Message("Hello, {subject}", subject="jaw"), "Hola, jaw"),
        (Message("{low} {text}", low=0.5, text="1.5% {x}"), "0.5 1.5% {x}"),
        (Message("{first}; {names}", first="feet", names="jaw, rest"), "Pies; Mandíbula, Reposo"),
        (Message("{reason}", reason=Message("Good")), "Bien"),
        (UserError("{file}: {reason}", file="a.b", reason="Permission denied").message, "a.b: permiso denegado"),
    ],
)
def test_values_are_translated_but_what_was_typed_is_not(message, spanish):
    assert translate(message, "es") == spanish


def test_english_numbers_keep_their_point():
    assert translate(Message("{time:.1f} s, {rate:.0%}", time=2.5, rate=0.5), "en") == "2.5 s, 50%"


@pytest.mark.parametrize(
    ("environment", "desktop", "expected"),
    [
        ({"LANG": "es_MX.UTF-8"}, ["en"], "es"),
        ({"LANG": "en_GB.UTF-8"}, ["es"], "en"),
        ({"LANGUAGE": "ca:es:en", "LANG": "en_US.UTF-8"}, [], "es"),
        ({"LANG": "et_EE.UTF-8"}, [], "en"),
        ({"LANG": "C.UTF-8"}, ["es"], "es"),
        ({}, ["gl", "es-419", "en"], "es"),
        ({}, ["en", "es"], "en"),
        ({}, [], "en"),
    ],
)
def test_the_system_language(monkeypatch, environment, desktop, expected):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, environment.get(name, ""))
    assert system_language(desktop) == expected


def test_the_game_follows_the_desktop_where_the_environment_is_silent(request, monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pygame.system.get_pref_locales", lambda: [{"language": "es", "country": "AR"}])
    assert "Ajustes" in request.getfixturevalue("window").labels
    assert language.language() == "es"
