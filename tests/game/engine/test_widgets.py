import pygame
import pytest

from game.engine import display, text
from game.engine.widgets.button import Button, Look
from game.engine.widgets.form import Form
from game.engine.widgets.selector import Selector
from game.engine.widgets.text_field import TextField


@pytest.fixture
def form():
    display.open_window()
    return Form()


def press(form, key, mod=0):
    return form.event(pygame.Event(pygame.KEYDOWN, key=key, mod=mod, unicode=""))


def mouse(form, kind, position):
    form.event(pygame.Event(kind, pos=position, button=1))


def test_arrows_and_tab_move_the_focus_past_disabled_controls(form):
    for label, (x, y) in {"a": (0, 0), "b": (200, 0), "c": (0, 100), "d": (200, 100)}.items():
        form.add(Button((x, y, 150, 50), label, list, enabled=label != "c"))
    visited = []
    for key in (pygame.K_RIGHT, pygame.K_DOWN, pygame.K_DOWN, pygame.K_TAB, pygame.K_TAB, pygame.K_TAB):
        press(form, key)
        visited.append(form.focus.label)
    assert visited == list("bddabd")


def test_of_buttons_equally_near_an_arrow_takes_the_main_one(form):
    form.add(Button((0, 0, 400, 50), "wide", list))
    form.add(Button((0, 100, 150, 50), "Stop", list))
    form.add(Button((250, 100, 150, 50), "Continue", list, Look.PRIMARY))
    press(form, pygame.K_DOWN)
    assert form.focus.label == "Continue"


def test_a_click_counts_only_if_it_ends_where_it_began(form):
    clicks = []
    form.add(Button((0, 0, 100, 50), "a", lambda: clicks.append(1)))
    for down, up in (((10, 10), (500, 10)), ((500, 10), (10, 10)), ((10, 10), (20, 20))):
        mouse(form, pygame.MOUSEBUTTONDOWN, down)
        mouse(form, pygame.MOUSEBUTTONUP, up)
    assert clicks == [1]


@pytest.mark.parametrize(("key", "reached"), [(pygame.K_UP, "Back"), (pygame.K_DOWN, "Start")])
def test_up_and_down_lead_out_of_a_selector_in_a_lone_row(form, key, reached):
    form.add(Button((0, 0, 100, 50), "Back", list))
    form.add(Selector((120, 0, 200, 50), "", {1: "one"}, 1, str), focus=True)
    form.add(Button((340, 0, 100, 50), "Start", list))
    press(form, key)
    assert form.focus.label == reached


def test_a_selector_wraps_both_ways(form):
    seen = []
    form.add(Selector((0, 0, 400, 50), "n", {1: "one", 2: "two", 3: "three"}, 1, seen.append))
    for key in (pygame.K_LEFT, pygame.K_RIGHT, pygame.K_RETURN):
        press(form, key)
    assert seen == [3, 1, 2]


@pytest.mark.parametrize("multiline", [False, True])
def test_a_field_takes_accents_and_markup_as_text_up_to_its_limit(form, multiline):
    field = form.add(TextField((0, 0, 400, 120), "hint", "a", multiline=multiline, limit=8))
    for letter in "ñ<b>é&xyz":
        form.event(pygame.Event(pygame.TEXTINPUT, text=letter))
        form.update(0.02)
    press(form, pygame.K_BACKSPACE)
    assert field.text == "añ<b>é&"


@pytest.mark.parametrize("multiline", [False, True])
def test_arrows_leave_a_field_at_the_end_of_its_text(form, multiline):
    field = form.add(TextField((0, 0, 400, 120), "field", "ab", multiline=multiline))
    form.add(Button((420, 0, 100, 120), "beside", list))
    form.add(Button((0, 140, 400, 50), "below", list))
    visited = []
    for key in (pygame.K_LEFT, pygame.K_RIGHT, pygame.K_RIGHT, pygame.K_LEFT, pygame.K_DOWN):
        form.update(0.02)
        press(form, key)
        visited.append(form.focus.label)
    assert (visited, field.text) == (["field", "field", "beside", "field", "below"], "ab")


def test_long_text_shrinks_and_then_is_cut():
    assert text.fit("Play", (200, 28), 20, False) == (20, ["Play"], False)
    size, lines, cut = text.fit("Play with the keyboard", (190, 28), 20, False)
    assert (size < 20, len(lines), cut) == (True, 1, False)
    size, lines, cut = text.fit("W" * 500, (190, 28), 20, False)
    assert cut
    assert text.font(size).size(lines[0])[0] <= 190
