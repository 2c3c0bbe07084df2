import threading

from decoder import foreground

NEVER_S = 600


def started(work):
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def test_a_thread_that_defers_to_frames_goes_on_once_the_frame_has_ended():
    order, waiting = [], threading.Event()

    def work():
        waiting.set()
        foreground.defer_to_frames(NEVER_S)
        order.append("work")

    with foreground.busy():
        thread = started(work)
        waiting.wait()
        thread.join(0.05)
        order.append("frame")
    thread.join(30)
    assert order == ["frame", "work"]


def test_a_frame_that_hangs_holds_up_no_thread_for_longer_than_it_allowed():
    foreground.defer_to_frames(NEVER_S)  # this thread's choice, which must not bind the others
    with foreground.busy():
        threads = [started(lambda: foreground.defer_to_frames(0.01)), started(foreground.give_way)]
        for thread in threads:
            thread.join(30)
        alive = [thread.is_alive() for thread in threads]
    foreground.defer_to_frames(0)
    assert alive == [False, False]
