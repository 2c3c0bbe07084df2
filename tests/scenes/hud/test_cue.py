import re
from itertools import combinations
from xml.etree import ElementTree

import pygame
import pytest

import assets
from decoder.classes import KNOWN
from game.engine import art, theme
from scenes.hud import hand_model
from scenes.hud.cue import draw_cue, icon
from tests.scenes.stages.rehearsal import canvas, changed

NAMES = (*KNOWN, "count_backwards", "tongue")


def cue(name, time_s, size=(192, 152), dim=False):
    image = canvas(size)
    draw_cue(image, name, image.get_rect(), time_s, dim=dim)
    return image


@pytest.mark.parametrize("name", NAMES)
def test_a_cue_moves_unless_it_is_dim(name):
    assert changed(cue(name, 0), cue(name, 0.45)).any()
    assert not changed(cue(name, 0, dim=True), cue(name, 0.45, dim=True)).any()


@pytest.mark.parametrize("name", ["hand_close", "hand_open"])
def test_a_still_hand_shows_where_the_movement_ends(name):
    assert not changed(cue(name, None), cue(name, 1.2)).any()


def test_cues_and_icons_differ_without_their_colour():
    cues = [pygame.transform.grayscale(cue(name, 1.0)) for name in NAMES]
    assert min(changed(a, b).sum() for a, b in combinations(cues, 2)) > 150
    glyphs = [pygame.mask.from_threshold(icon(name, 48), theme.CARD, (30, 30, 30, 255)) for name in NAMES]
    assert min(a.count() + b.count() - 2 * a.overlap_area(b, (0, 0)) for a, b in combinations(glyphs, 2)) > 60


@pytest.mark.parametrize("name", [*NAMES, "_", "é", "x" * 200])
def test_an_icon_has_its_size_and_its_classs_colour(name):
    canvas()
    assert icon(name, 64).get_size() == (64, 64)
    assert icon(name, 64).get_at((32, 1))[:3] == theme.class_colour(name)


@pytest.mark.parametrize("size", [(0, 0), (1, 1), (30, 300), (500, 60), (420, 420)])
@pytest.mark.parametrize("name", ["feet", "tongue"])
def test_a_cue_keeps_to_its_box(name, size):
    image, box = canvas((600, 600)), pygame.Rect((50, 50), size)
    draw_cue(image, name, box, 0.3)
    drawn = changed(canvas((600, 600)), image)
    assert drawn[box.left : box.right, box.top : box.bottom].sum() == drawn.sum() >= 0.9 * box.width * box.height


def test_the_thumb_visits_the_fingers_from_little_to_index():
    tips = [hand_model.touching(finger).thumb[-1].x for finger in range(4)]
    assert tips == sorted(tips)
    for tip, finger in zip(tips, hand_model.FINGERS, strict=True):
        assert 0 < tip - finger.knuckle.x < 50


def test_all_art_is_well_formed_and_uses_nothing_that_sdl_would_silently_skip():
    canvas()
    files = sorted((assets.FOLDER / "art").glob("*.svg"))
    assert len(files) > 50
    for file in files:
        source = file.read_text(encoding="utf-8")
        ElementTree.fromstring(source)
        assert not re.search(r"<(text|use|clipPath|filter|mask|image|pattern)\b", source), file.name
        assert art.picture(file.stem, (64, 64)).get_bounding_rect().width > 4, file.name
