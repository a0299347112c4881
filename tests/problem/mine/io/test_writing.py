import errno
import os

import pytest

from problem.errors import InputError
from problem.files import write_atomically
from problem.mine.io.scenarios import read_scenario, refuse_to_overwrite, write_scenario
from tests.problem.mine.io.mines import MINE, save_folder


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "front.csv"
    write_atomically(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*front\.csv"):
        write_atomically(path, b"new")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]


def test_links_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o600)


def test_a_folder_is_free_until_it_holds_a_table(tmp_path):
    (tmp_path / "budget.csv").touch()
    refuse_to_overwrite(tmp_path)
    (tmp_path / "Faces.CSV").touch()
    with pytest.raises(InputError, match="--force"):
        refuse_to_overwrite(tmp_path)


def test_replacing_a_folder_leaves_none_of_the_old_mine(tmp_path):
    save_folder(tmp_path, chargers="name,dump,power_kw\nC,Crusher,300")
    write_scenario(MINE, tmp_path)
    assert read_scenario(tmp_path) == MINE
    (tmp_path / "distances.csv").touch()
    with pytest.raises(InputError, match=r"distances\.csv would be read"):
        write_scenario(MINE, tmp_path)


@pytest.mark.parametrize(
    ("target", "message"), [("a.json", "use .toml"), ("file/a.toml", "cannot be written")]
)
def test_a_target_that_cannot_be_written(tmp_path, target, message):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=message):
        write_scenario(MINE, tmp_path / target)
