"""The window's stack of screens, and what they share."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import pygame

from decoder.blas import one_blas_thread
from decoder.messages import Message, UserError
from decoder.storage.durable import watching_failures
from game.engine import display
from game.engine.sound import Sounds
from game.engine.task import Task
from game.engine.text import set_large
from game.language import set_language, system_language, tr
from game.outputs import open_outputs
from game.outputs.base import Output
from game.settings import Settings, load_settings, save_settings
from scenes.common.dialog import Notice
from scenes.common.logbook import LogbookScene
from scenes.common.scene import Scene
from scenes.common.toast import Toast
from study.storage.crashlog import report_crash
from study.storage.store import Store

GUEST = "guest"
TIDY_UP_S = 15.0


class App:
    """The stack of screens, with the store, settings, sounds and outputs that they share.

    Only the top screen gets events and updates. The bottom one is the menu.
    """

    def __init__(self, store: Store, home: Callable[["App"], Scene]) -> None:
        self.store = store
        self.settings: Settings = load_settings(store.folder)
        self.sounds = Sounds(self.settings.volume)
        self.running = True
        self.quit_at_home = False  # for a command that opens the window for one thing only
        self.until_menu = ExitStack()  # what stays open until the player is back at the menu, such as a headset
        self.output_specs: list[str] | None = None  # from the command line, in place of the settings'
        self._output: tuple[list[str], Output] | None = None
        self._toast = Toast()
        self._cancelled: list[Task[Any]] = []
        self._stack: list[Scene] = []
        self._unsaved: deque[Message] = deque()  # a recording's last write to disk can fail after its screen has gone
        self._lifetime = ExitStack()
        self._lifetime.enter_context(watching_failures(self._unsaved.append))
        self._lifetime.enter_context(one_blas_thread())
        self._apply_settings()
        self.push(home(self))

    @property
    def scene(self) -> Scene:
        return self._stack[-1]

    @property
    def steps_per_frame(self) -> int:
        return self.scene.steps_per_frame

    @property
    def subject(self) -> str:
        return self.settings.subject or GUEST

    @property
    def output(self) -> Output:
        """The outputs, opened on first use and kept, since a robot hand resets on every connection."""
        specs = list(self.settings.outputs if self.output_specs is None else self.output_specs)
        if self._output is None or self._output[0] != specs:
            self._close_output()
            self._output = specs, open_outputs(specs)
        return self._output[1]

    def push(self, scene: Scene) -> None:
        self._stack.append(scene)
        self._show()

    def pop(self) -> None:
        self.back_to(self._stack[max(0, len(self._stack) - 2)])

    def replace(self, scene: Scene) -> None:
        old, self._stack[-1] = self._stack[-1], scene
        old.close()
        self._show()

    def back_to(self, scene: Scene) -> None:
        """Close every screen above `scene`."""
        self._unwind(self._stack.index(scene) + 1)
        self._show()

    def home(self) -> None:
        self.back_to(self._stack[0])

    def quit(self) -> None:
        self.running = False

    def close(self, error: bool = False) -> None:
        try:
            self._unwind(0, error)
        finally:
            self.sounds.hush()
            self.until_menu.close()
            self._close_output()
            while self._cancelled:
                self._cancelled.pop().wait(TIDY_UP_S)
            self._lifetime.close()

    def cancel(self, task: Task[Any]) -> None:
        """Cancel a background task. If the window closes, it waits up to TIDY_UP_S for the task to clean up."""
        task.cancel()
        self._cancelled = [each for each in (*self._cancelled, task) if not each.done]

    def open_logbook(self) -> None:
        """Open the current player's logbook over the top screen, unless it is open already."""
        if not any(isinstance(scene, LogbookScene) for scene in self._stack):
            self.scene.interrupt()
            named = (getattr(getattr(scene, "player", scene), "subject", None) for scene in reversed(self._stack))
            self.push(LogbookScene(self, next(filter(None, named), self.subject)))

    def toast(self, text: str) -> None:
        """Show a line at the bottom for a few seconds."""
        self._toast.show(text)

    def save_settings(self) -> None:
        self._apply_settings()
        try:
            save_settings(self.settings, self.store.folder)
        except UserError as error:
            self.toast(tr(error.message))

    def event(self, event: pygame.Event) -> None:
        with self._guarded():
            if event.type == pygame.QUIT:
                self.quit()
            elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
                self.settings.full_screen = not self.settings.full_screen
                self.save_settings()
            elif event.type == pygame.KEYDOWN and event.key == pygame.K_F2:
                self.open_logbook()
            else:
                self.scene.event(event)

    def update(self, dt_s: float) -> None:
        self._toast.update(dt_s)
        with self._guarded():
            self.scene.update(dt_s)
            self._tell_unsaved()
            # Checked here and not in `pop`, so that passing the menu on the way to another screen closes nothing.
            if len(self._stack) == 1:
                self.until_menu.close()
                self.running &= not self.quit_at_home

    def draw(self, surface: pygame.Surface) -> None:
        with self._guarded():
            self.scene.draw(surface)
        self._toast.draw(surface, [widget.box for widget in self.scene.form.widgets])

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Show a `UserError` as a notice. On any other error, save the run, log the error and return to the menu."""
        try:
            yield
        except UserError as error:
            self.push(Notice(self, tr("That did not work"), tr(error.message)))
        except Exception as error:
            if isinstance(self.scene, Notice) and len(self._stack) <= 2:
                raise
            self._crash(report_crash(error, self.store.folder))

    def _tell_unsaved(self) -> None:
        if not self._unsaved:
            return
        why = tr(self._unsaved.popleft())
        if not (isinstance(self.scene, Notice) and why in self.scene.text):  # the play screen may have said it
            self.scene.interrupt()
            self.push(Notice(self, tr("A recording may be incomplete"), why))

    def _crash(self, message: Message) -> None:
        try:
            self._unwind(1, error=True)
        except Exception as error:
            report_crash(error, self.store.folder)
        self.scene.rebuild()
        self.push(Notice(self, tr("Something went wrong"), tr(message)))

    def _unwind(self, keep: int, error: bool = False) -> None:
        with ExitStack() as closing:  # each screen is closed, top first, even if one fails to
            for scene in self._stack[keep:]:
                closing.callback(scene.abort if error else scene.close)
            del self._stack[keep:]

    def _show(self) -> None:
        pygame.key.set_repeat(0)  # a key still held from play must not press the next screen's buttons
        self.sounds.hush()
        self.scene.rebuild(self.scene.keeps_focus)

    def _apply_settings(self) -> None:
        chosen = self.settings.language
        set_language(system_language(display.desktop_languages()) if chosen == "system" else chosen)
        self.sounds.volume, self.sounds.tone = self.settings.volume, self.settings.tone
        set_large(self.settings.large_text)
        display.set_full_screen(self.settings.full_screen)

    def _close_output(self) -> None:
        if self._output:
            (_, output), self._output = self._output, None
            output.close()
