from contextlib import closing

from game.headless import play_headless
from game.outputs import open_outputs
from game.rig import imitated_rig
from game.run import Run
from game.session import Session
from game.session_headless import Listener, open_session
from study.names import subject_id
from study.rehearsal import rehearsal_id
from tests.plans import LAP, small_plan


def test_a_session_that_was_kept_to_a_pair_resumes_with_that_pair(store):
    materials, rig = small_plan(store, LAP | {"runs": 2}), imitated_rig("scripted:1")
    rig.model_version = "first"
    session = Session(store, "P01", materials)
    with closing(open_outputs([])) as output:
        play_headless(Run(session.setup(session.next, rig, ("feet", "jaw")), rig, store, output), output)
    resumed = Session(store, "P01", materials)
    assert resumed.next.run == 2
    assert (resumed.narrowed_to("first"), resumed.narrowed_to("another")) == (("feet", "jaw"), ())


def test_a_plan_that_does_not_freeze_the_model_offers_each_run_for_learning(store, monkeypatch):
    from study import learning

    offered, update = [], learning.update_subject

    def counted(store, subject, model, progress):
        offered.append(len(store.runs(subject)))
        return update(store, subject, model, progress)

    monkeypatch.setattr(learning, "update_subject", counted)
    monkeypatch.setattr("game.headless.STEP_S", 1.0)
    materials = small_plan(store, LAP | {"runs": 2}, freeze_model=False)
    with closing(open_session(store, "S1", materials, "sim:1", Listener())) as runner, closing(open_outputs([])) as out:
        runner.carry_out(out)
    assert offered == [1, 2]
    assert len(store.recordings("S1", "calibration")) == 1, "without a model, calibration comes first"


def test_long_ids_that_begin_alike_have_rehearsals_of_their_own():
    first, second = (rehearsal_id("x" * 63 + last) for last in "ab")
    assert first != second
    assert subject_id(first) == first
