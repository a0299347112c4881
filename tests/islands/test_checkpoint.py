import errno
import shutil
from dataclasses import replace
from pathlib import Path

import msgpack
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.checkpoint import LATEST, PREVIOUS, Checkpoint, Checkpoints
from islands.settings import Settings
from islands.state import first_state
from problem import load
from problem.errors import InputError
from problem.evaluation import Evaluator
from tests.islands.runs import run_from, timeless

EVALUATOR = Evaluator(load("zdt1"))


def states_from(state):
    return [state, *run_from(state, problem=EVALUATOR.problem)[0]]


@pytest.fixture(scope="module")
def states():
    return states_from(first_state(EVALUATOR, Settings(population=8, generations=9, interval=2)))


def write_two(folder, states):
    checkpoints = Checkpoints(folder)
    for state in states[1:3]:
        checkpoints.write(Checkpoint(state, {}))
    return checkpoints


def test_a_run_restored_after_any_epoch_ends_in_the_same_state(states, tmp_path):
    for state in states:
        Checkpoints(tmp_path).write(Checkpoint(state, {"note": 1}))
        restored, notes = Checkpoints(tmp_path).read()
        assert notes == {"note": 1}
        assert timeless(states_from(restored)[-1]) == timeless(states[-1])


@pytest.mark.parametrize("name", [LATEST, PREVIOUS])
def test_an_unfinished_run_of_format_1_goes_on_without_local_search(name, tmp_path):
    shutil.copy(Path(__file__).parents[1] / "released" / "format-1" / "zdt1" / name, tmp_path)
    checkpoints = Checkpoints(tmp_path)
    old, notes = checkpoints.read()
    assert not old.settings.local_search
    longer = replace(old.settings, generations=old.settings.generations + 5)
    last = states_from(replace(old, settings=longer))[-1]
    assert last.generation == longer.generations
    assert [island.next_serial for island in last.islands] == [longer.quota(0)] * len(last.islands)
    assert last.coordinator.moves == [""] * len(last.coordinator.archive)
    checkpoints.write(Checkpoint(last, notes))
    assert timeless(Checkpoints(tmp_path).read().state) == timeless(last)
    (tmp_path / LATEST).unlink()
    assert timeless(Checkpoints(tmp_path).read().state) == timeless(old)


def test_any_msgpack_reader_can_open_a_checkpoint(states, tmp_path):
    write_two(tmp_path, states)
    envelope = msgpack.unpackb((tmp_path / LATEST).read_bytes())
    island = msgpack.unpackb(envelope["content"])["state"]["islands"][0]
    assert envelope["format"] == 3
    assert island["rng"]["bit_generator"] == "PCG64"
    assert island["population"]["genes"]["shape"] == [8, 30]


@given(where=st.floats(0, 0.999), cut=st.booleans())
def test_a_damaged_checkpoint_falls_back_to_the_one_before(states, tmp_path_factory, where, cut):
    folder = tmp_path_factory.mktemp("damaged")
    write_two(folder, states)
    data = bytearray((folder / LATEST).read_bytes())
    position = int(where * len(data))
    data[position] ^= 0xFF
    (folder / LATEST).write_bytes(data[:position] if cut else data)
    checkpoints = Checkpoints(folder)
    assert timeless(checkpoints.read().state) == timeless(states[1])
    assert checkpoints.fell_back


def test_two_damaged_checkpoints_are_refused(tmp_path):
    (tmp_path / LATEST).write_bytes(b"")
    (tmp_path / PREVIOUS).write_bytes(msgpack.packb([1]))
    with pytest.raises(InputError, match=f"{LATEST} is damaged"):
        Checkpoints(tmp_path).read()


def test_a_newer_format_is_refused_and_not_taken_for_damage(states, tmp_path):
    write_two(tmp_path, states)
    (tmp_path / LATEST).write_bytes(msgpack.packb({"format": 4}))
    with pytest.raises(InputError, match=f"{LATEST} has format 4"):
        Checkpoints(tmp_path).read()


@pytest.mark.parametrize("writes_that_fit", [0, 1])
def test_a_full_disk_leaves_the_last_good_one_whole(states, tmp_path, monkeypatch, writes_that_fit):
    checkpoints = write_two(tmp_path, states)
    room = iter(range(writes_that_fit))

    def fsync(descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fsync)
    with pytest.raises(OSError, match="No space"):
        checkpoints.write(Checkpoint(states[3], {}))
    assert timeless(Checkpoints(tmp_path).read().state) == timeless(states[2])
    assert {path.name for path in tmp_path.iterdir()} == {LATEST, PREVIOUS}
