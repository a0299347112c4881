"""Tables whose rows are read one at a time or eight at a time.

A sheet is stored in blocks of eight rows, field by field. `one_of(sheet, row).due` is a number, and
`eight_of(sheet, block).due` an octet. Both can be assigned to.
"""

from math import ceil, prod
from typing import TYPE_CHECKING, Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import (
    intrinsic,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from problem.compiled import compiled
from problem.mine.construction.simd import OCTET, WIDTH, least
from problem.mine.records import Row, Table

Sheet = Table

_NUMBER_BYTES = 4
_CACHE_LINE_BYTES = 64


def columns(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float32, WIDTH) for name in names], align=True)


def new_sheet(fields: np.dtype[Any], *shape: int) -> Sheet:
    """Zeros, with the last axis in blocks. No octet straddles two cache lines."""
    blocks = *shape[:-1], ceil(shape[-1] / WIDTH)
    memory = np.zeros(prod(blocks) * fields.itemsize + _CACHE_LINE_BYTES, np.uint8)
    return np.ndarray(blocks, fields, memory, -memory.ctypes.data % _CACHE_LINE_BYTES)


class _Rows(types.Type):
    """A pointer to the first field of one row, or of eight."""

    def __init__(self, block: Any, value: types.Type) -> None:
        self.block, self.value = block, value
        super().__init__(f"{value}_of({', '.join(block.fields)})")


class _FieldTypes(AttributeTemplate):
    key = _Rows

    def generic_resolve(self, rows: _Rows, name: str) -> Any:  # type: ignore[override]
        return rows.value if name in rows.block.fields else None


def _address(context: Any, builder: Any, rows: _Rows, pointer: Any, name: str) -> Any:
    field = builder.gep(pointer, [ir.IntType(64)(rows.block.offset(name))])
    return builder.bitcast(field, context.get_value_type(rows.value).as_pointer())


def _read(context: Any, builder: Any, rows: _Rows, pointer: Any, name: str) -> Any:
    return builder.load(_address(context, builder, rows, pointer, name), align=_NUMBER_BYTES)


def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    rows, (pointer, value) = signature.args[0], arguments
    builder.store(value, _address(context, builder, rows, pointer, name), align=_NUMBER_BYTES)


def _locate(sheet: Any, value: types.Type, rows_a_block: int) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        blocks, index = context.make_array(sheet)(context, builder, arguments[0]), arguments[1]
        block = builder.gep(blocks.data, [builder.udiv(index, index.type(rows_a_block))])
        place = builder.urem(index, index.type(rows_a_block))
        number = builder.gep(builder.bitcast(block, ir.FloatType().as_pointer()), [place])
        return builder.bitcast(number, ir.IntType(8).as_pointer())

    return _Rows(sheet.dtype, value)(sheet, types.int64), emit


register_model(_Rows)(models.OpaqueModel)
infer_getattr(_FieldTypes)
lower_getattr_generic(_Rows)(_read)
lower_setattr_generic(_Rows)(_write)

if TYPE_CHECKING:

    def one_of(sheet: Sheet, row: int) -> Row: ...

    def eight_of(sheet: Sheet, block: int) -> Row: ...

else:
    one_of = intrinsic(lambda _, sheet, row: _locate(sheet, types.float32, WIDTH))
    eight_of = intrinsic(lambda _, sheet, block: _locate(sheet, OCTET, 1))


@compiled
def lowest(sheet: Sheet) -> tuple[int, float]:
    """A row with the lowest `score`, and that score."""
    scores = eight_of(sheet, 0).score
    if len(sheet) == 1:
        return least(scores)
    for block in range(1, len(sheet)):
        scores = min(scores, eight_of(sheet, block).score)
    place, score = least(scores)
    best = place
    for block in range(1, len(sheet)):
        row = WIDTH * block + place
        best = row if one_of(sheet, row).score == score else best
    return best, score
