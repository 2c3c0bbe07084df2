"""Slips in --out and --data cost nothing."""

import pytest

PLAY = ("play", "dodge", "--source", "scripted:1", "--headless")


def test_a_result_never_replaces_a_recording_or_the_store(cli, data_dir, tmp_path):
    first, second = tmp_path / "run1.EDF", tmp_path / "run2.edf"
    first.write_bytes(b"EEG")
    assert "would be lost" in cli("train", "--out", first, second).err
    assert first.read_bytes() == b"EEG"
    cli(*PLAY)
    assert "would be lost" in cli("report", "--out", data_dir / "mindlane.db").err
    assert len(cli("subjects", "--json").json) == 1


@pytest.mark.parametrize("below", ["", "inner"])
def test_a_file_is_not_taken_for_an_empty_data_folder(cli, data_dir, tmp_path, below):
    cli(*PLAY)
    cli("export", "--out", tmp_path / "out")
    exported = (tmp_path / "out" / "runs.csv").read_bytes()
    for command in (["export", "--out", tmp_path / "out"], ["recordings"], PLAY):
        ran = cli(*command, "--data", data_dir / "mindlane.db" / below)
        assert (ran.code, ran.out) == (1, "")
        assert "mindlane.db is a file, not a folder" in ran.err
    assert (tmp_path / "out" / "runs.csv").read_bytes() == exported
