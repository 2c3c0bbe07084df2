from scenes.path.map import PathScene
from scenes.path.summary import SummaryScene
from scenes.playing.how_to import HowToScene
from scenes.playing.results import ResultsScene
from tests.scenes.test_playing import begin, hold_the_right_keys


def play_the_next_run(window):
    window.press("return", "return")
    window.until(lambda: window.scene.run.id)
    hold_the_right_keys(window, window.scene.run, lambda: window.at(ResultsScene))
    window.click("Continue")


def test_a_session_can_be_left_halfway_and_ends_with_a_prize_on_the_shelf(window):
    window.click("Play with the keyboard")
    window.press("return")
    play_the_next_run(window)
    assert window.at(PathScene)
    window.press("escape")
    window.click("Your path")
    assert window.scene.form.focus.label == "Go on"
    play_the_next_run(window)
    assert window.at(SummaryScene)
    assert [run.start.level for run in window.store.runs()] == ["quick_bathroom", "first_lap"]
    window.press("return", "escape")
    assert begin(window, "Robot hand").snapshot.keepsakes == ("cactus",)


def test_a_run_that_was_stopped_does_not_count(window):
    window.click("Play with the keyboard")
    window.press("return", "return", "return")
    window.until(lambda: window.scene.run.id)
    window.press("escape")
    window.click("End this run")
    window.click("Continue")
    assert window.scene.form.focus.label == "Start"


def test_the_opening_card_changes_the_movements_and_remembers_them(window):
    window.click("Play with the keyboard")
    window.click("Dodge the cars")
    window.click("Change")
    window.click("Steer right")
    window.click("Done")
    assert window.at(HowToScene)
    window.press("escape")
    assert begin(window, "Dodge the cars").class_map == {"left_hand": "left_hand", "right_hand": "rest"}


def test_one_movement_on_the_opening_card_races_against_rest(window):
    window.click("Play with the keyboard")
    window.click("Meadow race")
    window.click("Change")
    window.click("Light tunnels")
    for row in ("Climb hills", "Climb hills", "Steer right", "Steer right", "Steer right"):
        window.click(row)
    window.click("Done")
    window.press("return")
    assert window.scene.run.snapshot.classes == ("left_hand", "rest")
