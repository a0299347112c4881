"""Eight numbers that compiled code works on at once, and tables read eight rows at a time.

A vector takes + - * /, `abs`, `min`, `max`, `<` and `<=`, with another vector or with a number. It
has single precision, which is enough to choose a trip by but not to time one.

A SIMD table is stored in blocks of eight rows, field by field. `one_of(table, row).due` is a
number, and `eight_of(table, block).due` a vector. Both can be assigned to.
"""

import operator
from collections.abc import Callable
from math import ceil, prod
from typing import TYPE_CHECKING, Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

from problem.compiled import compiled
from problem.mine.records import Row, Table

Vector = Any
Emit = Callable[..., ir.Value]

WIDTH = 8
ROUNDING = 1e-6  # as a share; more than a few operations lose

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)
_FIRST = ir.IntType(32)(0)


def eight(number: float) -> Vector:
    """The number, eight times."""


def at_place(place: int) -> Vector:
    """True there, and nowhere else."""


def where(truths: Vector, if_true: Vector, if_false: Vector) -> Vector:
    """Place by place, one or the other."""


def least(vector: Vector) -> tuple[int, float]:  # type: ignore[empty-body]
    """The first place that holds the least number, and that number. None of them may be NaN."""


class _VectorType(types.Type):
    def __init__(self, name: str, layout: ir.Type) -> None:
        self.layout = layout
        super().__init__(name)


class _InARegister(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        super().__init__(manager, vector, vector.layout)  # type: ignore[no-untyped-call]


register_model(_VectorType)(_InARegister)
VECTOR = _VectorType("Vector", _FLOATS)
_TRUTHS = _VectorType("EightTruths", ir.VectorType(ir.IntType(1), WIDTH))


def _define(function: Any, result: types.Type, emit: Emit, *forms: tuple[type, ...]) -> None:
    """Gives a function its meaning for those types of arguments. `emit` gets them as vectors."""

    def result_for(first: Any, second: Any = None, third: Any = None) -> types.Type | None:
        given = [each for each in (first, second, third) if each is not None]
        fits = (len(form) == len(given) and all(map(isinstance, given, form)) for form in forms)
        return result if any(fits) else None

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    type_callable(function)(lambda _: result_for)
    for form in forms:
        lower_builtin(function, *form)(lower)


def _as_vector(context: Any, builder: ir.IRBuilder, value: ir.Value, held: types.Type) -> ir.Value:
    if isinstance(held, _VectorType):
        return value
    number = context.cast(builder, value, held, types.float32)
    first = builder.insert_element(_FLOATS(None), number, _FIRST)
    return builder.shuffle_vector(first, first, _INTEGERS(None))


def _compare(sign: str) -> Emit:
    return lambda builder, one, other: builder.fcmp_ordered(sign, one, other)


def _either(sign: str) -> Emit:
    return lambda builder, *pair: builder.select(builder.fcmp_ordered(sign, *pair), *pair)


def _absolute(builder: ir.IRBuilder, vector: ir.Value) -> ir.Value:
    unsigned = builder.and_(builder.bitcast(vector, _INTEGERS), _INTEGERS([2**31 - 1] * WIDTH))
    return builder.bitcast(unsigned, _FLOATS)


def _at_place(builder: ir.IRBuilder, place: ir.Value) -> ir.Value:
    return builder.fcmp_ordered("==", place, _FLOATS([float(own) for own in range(WIDTH)]))


def _least(builder: ir.IRBuilder, vector: ir.Value) -> ir.Value:
    lowest = vector
    for apart in (4, 2, 1):
        partners = _INTEGERS([place ^ apart for place in range(WIDTH)])
        lowest = _either("<")(builder, lowest, builder.shuffle_vector(lowest, lowest, partners))
    holders = builder.bitcast(builder.fcmp_ordered("==", vector, lowest), ir.IntType(WIDTH))
    place = builder.zext(builder.cttz(holders, cgutils.true_bit), ir.IntType(64))
    return cgutils.pack_struct(builder, [place, builder.extract_element(lowest, _FIRST)])


_PAIRS = (_VectorType, _VectorType), (_VectorType, types.Number), (types.Number, _VectorType)

_define(operator.add, VECTOR, ir.IRBuilder.fadd, *_PAIRS)
_define(operator.iadd, VECTOR, ir.IRBuilder.fadd, *_PAIRS)
_define(operator.sub, VECTOR, ir.IRBuilder.fsub, *_PAIRS)
_define(operator.isub, VECTOR, ir.IRBuilder.fsub, *_PAIRS)
_define(operator.mul, VECTOR, ir.IRBuilder.fmul, *_PAIRS)
_define(operator.truediv, VECTOR, ir.IRBuilder.fdiv, *_PAIRS)
_define(operator.lt, _TRUTHS, _compare("<"), *_PAIRS)
_define(operator.le, _TRUTHS, _compare("<="), *_PAIRS)
_define(min, VECTOR, _either("<"), *_PAIRS)
_define(max, VECTOR, _either(">"), *_PAIRS)
_define(abs, VECTOR, _absolute, (_VectorType,))
_define(eight, VECTOR, lambda _, repeated: repeated, (types.Number,))
_define(at_place, _TRUTHS, _at_place, (types.Integer,))
_define(where, VECTOR, ir.IRBuilder.select, (_VectorType, types.Type, types.Type))
_define(least, types.Tuple([types.int64, types.float32]), _least, (_VectorType,))


SimdTable = Table

_NUMBER_BYTES = 4
_CACHE_LINE_BYTES = 64


def columns(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float32, WIDTH) for name in names], align=True)


def new_simd_table(fields: np.dtype[Any], *shape: int) -> SimdTable:
    """Zeros, with the last axis in blocks. No vector straddles two cache lines."""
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


def _locate(table: Any, value: types.Type, rows_a_block: int) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        blocks, index = context.make_array(table)(context, builder, arguments[0]), arguments[1]
        block = builder.gep(blocks.data, [builder.udiv(index, index.type(rows_a_block))])
        place = builder.urem(index, index.type(rows_a_block))
        number = builder.gep(builder.bitcast(block, ir.FloatType().as_pointer()), [place])
        return builder.bitcast(number, ir.IntType(8).as_pointer())

    return _Rows(table.dtype, value)(table, types.int64), emit


register_model(_Rows)(models.OpaqueModel)
infer_getattr(_FieldTypes)
lower_getattr_generic(_Rows)(_read)
lower_setattr_generic(_Rows)(_write)

if TYPE_CHECKING:

    def one_of(table: SimdTable, row: int) -> Row: ...

    def eight_of(table: SimdTable, block: int) -> Row: ...

else:
    one_of = intrinsic(lambda _, table, row: _locate(table, types.float32, WIDTH))
    eight_of = intrinsic(lambda _, table, block: _locate(table, VECTOR, 1))


@compiled
def lowest(table: SimdTable) -> tuple[int, float]:
    """A row with the lowest `score`, and that score."""
    scores = eight_of(table, 0).score
    if len(table) == 1:
        return least(scores)
    for block in range(1, len(table)):
        scores = min(scores, eight_of(table, block).score)
    place, score = least(scores)
    best = place
    for block in range(1, len(table)):
        row = WIDTH * block + place
        best = row if one_of(table, row).score == score else best
    return best, score
