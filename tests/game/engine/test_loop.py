from types import SimpleNamespace

import pytest

from game.engine import display, loop


@pytest.mark.parametrize(("draw_s", "frames"), [(0.002, 120), (0.05, 40)])
def test_game_time_keeps_to_the_clock_however_slow_the_drawing(monkeypatch, draw_s, frames):
    class Counting:
        now_s, steps, draws, running = 0.0, 0, 0, True
        steps_per_frame = 1

        def event(self, event):
            pass

        def update(self, dt_s):
            assert dt_s == loop.STEP_S
            self.steps += 1

        def draw(self, surface):
            self.draws += 1
            self.sleep(draw_s)

        def sleep(self, seconds):
            self.now_s += seconds
            self.running = self.now_s < 2

    game = Counting()
    display.open_window()
    monkeypatch.setattr(loop, "time", SimpleNamespace(perf_counter=lambda: game.now_s, sleep=game.sleep))
    loop.run(game)
    assert game.steps == pytest.approx(120, abs=3)
    assert game.draws == pytest.approx(frames, abs=1)
