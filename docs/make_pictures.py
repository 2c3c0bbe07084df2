"""Makes the manual's pictures from the real screens, played by the simulated person.

    python docs/make_pictures.py [animation] [tutorial]

The tutorial's are taken by following its steps, so this fails if a button that it clicks has been renamed.
"""

import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy", LANGUAGE="en")

import pygame
from PIL import Image

from decoder.realtime.decision import Pace
from game.engine import display, loop
from game.play.open_rig import open_rig
from game.play.run import Setup
from game.rules.level import find_level
from scenes.calibration.feedback import GrowingScene
from scenes.calibration.verdict import VerdictScene
from scenes.calibration.warm_up import WarmUpScene
from scenes.common.app import App
from scenes.common.player import Player
from scenes.headset.signal import SignalScene
from scenes.home.menu import MenuScene
from scenes.playing.how_to import HowToScene
from scenes.playing.play import PlayScene
from scenes.playing.results import ResultsScene
from scenes.session.plan import PlanScene
from study.storage.store import Store
from tests.window import Window

FOLDER = Path(__file__).parent / "images"
FRAME_S = 0.1
SIZE = (720, 405)
STILL_SIZE = (800, 450)
CLIPS = {  # the second at which each starts, and how long it lasts
    "race": (14.0, 5.0),
    "hand": (4.0, 4.0),
    "dodge_lives": (4.0, 2.5),
    "quick_bathroom": (10.0, 5.0),
}
SUBJECT = "simulated-person"


def step(app: App, canvas: pygame.Surface) -> Image.Image:
    for _ in range(round(FRAME_S / loop.STEP_S)):
        app.update(loop.STEP_S)
    app.draw(canvas)
    return Image.frombytes("RGB", canvas.size, pygame.image.tobytes(canvas, "RGB"))


def film(
    app: App, canvas: pygame.Surface, player: Player, level: str, start_s: float, length_s: float
) -> list[Image.Image]:
    app.home()
    app.push(scene := PlayScene(app, player, Setup(SUBJECT, find_level(level), Pace.FLUID, 1)))
    step(app, canvas)
    app.event(pygame.Event(pygame.KEYDOWN, key=pygame.K_RETURN, mod=0))
    while scene.run.snapshot.time_s < start_s and app.scene is scene:
        step(app, canvas)
    return [step(app, canvas) for _ in range(round(length_s / FRAME_S))]


def small(clip: list[Image.Image]) -> list[Image.Image]:
    """One palette for a whole clip, so that what stands still costs nothing."""
    frames = [frame.resize(SIZE, Image.Resampling.LANCZOS) for frame in clip]
    strip = Image.new("RGB", (SIZE[0], SIZE[1] * len(frames)))
    for place, frame in enumerate(frames):
        strip.paste(frame, (0, place * SIZE[1]))
    palette = strip.quantize(255, Image.Quantize.FASTOCTREE)
    return [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]


def save(canvas: pygame.Surface, name: str) -> None:
    picture = Image.frombytes("RGB", canvas.size, pygame.image.tobytes(canvas, "RGB"))
    picture = picture.resize(STILL_SIZE, Image.Resampling.LANCZOS)
    picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=8, dither=Image.Dither.NONE).save(
        FOLDER / f"{name}.png", optimize=True
    )


def animation(store: Store) -> None:
    canvas = display.open_window()
    app, player = App(store, MenuScene), Player(SUBJECT, open_rig("sim", SUBJECT, store, threaded=False))
    app.settings.learn_while_playing = False
    clips = [film(app, canvas, player, level, *times) for level, times in CLIPS.items()]
    save(canvas, "bathroom")  # the last clip's last frame
    app.close()
    player.rig.close()
    first, *rest = (frame for clip in clips for frame in small(clip))
    first.save(FOLDER / "playing.gif", save_all=True, append_images=rest, duration=round(FRAME_S * 1000), loop=0)


def follow(window: Window, *steps: str | type) -> None:
    """Click each label, and wait for each kind of screen."""
    for each in steps:
        if isinstance(each, str):
            window.click(each)
        else:
            window.until(partial(window.at, each), step_s=FRAME_S)


def first_game(window: Window) -> None:
    save(window.draw(), "menu")
    follow(window, "Play with the keyboard", "First lap", HowToScene, "Start")
    run, pictured = window.scene.run, False
    while not window.at(ResultsScene):
        cue = run.snapshot.course.cue
        key = "left" if cue == "left_hand" else "right"
        window.key(key, True)
        window.wait(FRAME_S)
        if not pictured and run.snapshot.time_s > 4 and 0.7 < run.snapshot.evidence.get(cue, 0) < 0.95:
            save(window.canvas, "first-lap")
            pictured = True
        window.key(key, False)
    window.wait(3)
    save(window.canvas, "results")


def first_headset_session(window: Window) -> None:
    follow(window, "Use a headset")
    window.type("demo")
    follow(window, "Add this player", "Simulated person", SignalScene)
    window.wait(6, FRAME_S)
    save(window.canvas, "signal-check")
    follow(window, "Continue", WarmUpScene, "Start", GrowingScene)
    window.wait(101, FRAME_S)
    save(window.canvas, "warm-up")
    follow(window, "Skip ahead", VerdictScene)
    window.wait(2, FRAME_S)
    save(window.canvas, "verdict")
    follow(window, "Play", "Meadow race", HowToScene, "Start")
    for _ in range(round(20 / FRAME_S)):
        window.wait(FRAME_S, FRAME_S)
        time.sleep(0.02)  # play decodes on a thread, which must keep up
    follow(window, PlayScene)
    save(window.canvas, "race")


def first_study(window: Window) -> None:
    follow(window, "Run a study session")
    window.type("P01")
    follow(window, "Add this player", "Plan")
    save(window.canvas, "subject")
    follow(window, "Simulated person", "Start", "Consent was given", "Start", "Rested", "Continue")
    follow(window, "Start", SignalScene, "Continue", PlanScene)
    save(window.canvas, "plan")


def tutorial(store: Store) -> None:
    window = Window(store)
    for part in (first_game, first_headset_session, first_study):
        part(window)
        window.app.home()
        window.wait(FRAME_S)
    window.app.close()


def main() -> None:
    makers = {"animation": animation, "tutorial": tutorial}
    for name in sys.argv[1:] or makers:
        with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
            makers[name](store)


if __name__ == "__main__":
    main()
