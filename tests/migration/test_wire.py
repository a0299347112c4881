import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra import numpy as arrays

from migration import wire
from migration.messages import Batch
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


def test_other_objects_are_refused_and_never_pickled():
    with pytest.raises(TypeError, match="cannot pack a range"):
        wire.pack(range(3))
