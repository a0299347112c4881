from dataclasses import replace

import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from migration import wire
from migration.messages import Batch
from problem.population import solution_column
from tests.migration.points import points


@given(arrays.arrays(arrays.floating_dtypes(), arrays.array_shapes(min_side=0)))
def test_arrays_come_back_bit_for_bit_and_writable(array):
    back = wire.unpack(wire.pack(array.T))
    assert (back.shape, back.dtype, back.tobytes()) == (
        array.T.shape,
        array.dtype,
        array.T.tobytes(),
    )
    assert back.flags.writeable


def test_a_batch_is_plain_msgpack_that_says_what_it_holds():
    plain = msgpack.unpackb(Batch(2, 7, "gwo", points([]), 1, points([[1, 2]]), points([])).pack())
    assert (plain["source"], plain["epoch"]) == (2, 7)
    expected = {"dtype": "<f8", "shape": [1, 2], "data": np.array([1.0, 2.0]).tobytes()}
    assert plain["elites"]["objectives"] == expected


@given(st.lists(st.lists(st.sampled_from([None, b"a" * 999, b"b" * 999, b"c" * 999]), min_size=1)))
def test_a_channel_sends_only_the_solutions_that_the_last_message_lacked(messages):
    sender, receiver, before = wire.Channel(), wire.Channel(), []
    for solutions in messages:
        members = replace(points([[1, 2]] * len(solutions)), solutions=solution_column(solutions))
        data = sender.pack(members)
        assert receiver.unpack(data).solution_list() == solutions
        assert all((each in data) != (each in before) for each in filter(None, solutions))
        sender, receiver, before = receiver, sender, solutions


def test_other_objects_are_refused_and_never_pickled():
    with pytest.raises(TypeError, match="cannot pack a range"):
        wire.pack(range(3))
