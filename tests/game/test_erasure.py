from game.settings import Settings, save_settings
from study.rehearsal import rehearser
from study.store import Store


def test_no_file_bears_an_erased_id(cli, data_dir):
    def holders():
        return [path.name for path in data_dir.rglob("*") if path.is_file() and b"Zebedee" in path.read_bytes()]

    with Store(data_dir) as store:
        assert rehearser(store, "Zebedee") != "Zebedee"
    save_settings(Settings(subject="Zebedee"), data_dir)
    assert len(holders()) == 2
    assert cli("erase", "--subject", "Zebedee", "--yes").code == 0
    assert holders() == []
