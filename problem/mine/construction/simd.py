"""Eight numbers that compiled code works on at once, with the processor's vector instructions.

An octet takes + - * /, `abs`, `min`, `max`, `<` and `<=`, with another octet or with a number. It
has single precision, which is enough to choose a trip by but not to time one.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

Octet = Any
Emit = Callable[..., ir.Value]

WIDTH = 8
ROUNDING = 1e-6  # as a share; more than a few operations lose

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)
_FIRST = ir.IntType(32)(0)


def eight(number: float) -> Octet:
    """The number, eight times."""


def at_place(place: int) -> Octet:
    """True there, and nowhere else."""


def where(truths: Octet, if_true: Octet, if_false: Octet) -> Octet:
    """Place by place, one or the other."""


def least(octet: Octet) -> tuple[int, float]:  # type: ignore[empty-body]
    """The first place that holds the least number, and that number. None of them may be NaN."""


class _Vector(types.Type):
    def __init__(self, name: str, layout: ir.Type) -> None:
        self.layout = layout
        super().__init__(name)


class _InARegister(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.layout)  # type: ignore[no-untyped-call]


register_model(_Vector)(_InARegister)
OCTET = _Vector("Octet", _FLOATS)
_TRUTHS = _Vector("EightTruths", ir.VectorType(ir.IntType(1), WIDTH))


def _define(function: Any, result: types.Type, emit: Emit, *forms: tuple[type, ...]) -> None:
    """Gives a function its meaning for those types of arguments. `emit` gets them as vectors."""

    def result_for(first: Any, second: Any = None, third: Any = None) -> types.Type | None:
        kinds = [kind for kind in (first, second, third) if kind is not None]
        fits = (len(form) == len(kinds) and all(map(isinstance, kinds, form)) for form in forms)
        return result if any(fits) else None

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    type_callable(function)(lambda _: result_for)
    for form in forms:
        lower_builtin(function, *form)(lower)


def _as_vector(context: Any, builder: ir.IRBuilder, value: ir.Value, kind: types.Type) -> ir.Value:
    if isinstance(kind, _Vector):
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_FLOATS(None), number, _FIRST)
    return builder.shuffle_vector(first, first, _INTEGERS(None))


def _compare(sign: str) -> Emit:
    return lambda builder, one, other: builder.fcmp_ordered(sign, one, other)


def _either(sign: str) -> Emit:
    return lambda builder, *pair: builder.select(builder.fcmp_ordered(sign, *pair), *pair)


def _absolute(builder: ir.IRBuilder, octet: ir.Value) -> ir.Value:
    unsigned = builder.and_(builder.bitcast(octet, _INTEGERS), _INTEGERS([2**31 - 1] * WIDTH))
    return builder.bitcast(unsigned, _FLOATS)


def _at_place(builder: ir.IRBuilder, place: ir.Value) -> ir.Value:
    return builder.fcmp_ordered("==", place, _FLOATS([float(own) for own in range(WIDTH)]))


def _least(builder: ir.IRBuilder, octet: ir.Value) -> ir.Value:
    lowest = octet
    for apart in (4, 2, 1):
        partners = _INTEGERS([place ^ apart for place in range(WIDTH)])
        lowest = _either("<")(builder, lowest, builder.shuffle_vector(lowest, lowest, partners))
    holders = builder.bitcast(builder.fcmp_ordered("==", octet, lowest), ir.IntType(WIDTH))
    place = builder.zext(builder.cttz(holders, cgutils.true_bit), ir.IntType(64))
    return cgutils.pack_struct(builder, [place, builder.extract_element(lowest, _FIRST)])


_PAIRS = (_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)

_define(operator.add, OCTET, ir.IRBuilder.fadd, *_PAIRS)
_define(operator.iadd, OCTET, ir.IRBuilder.fadd, *_PAIRS)
_define(operator.sub, OCTET, ir.IRBuilder.fsub, *_PAIRS)
_define(operator.isub, OCTET, ir.IRBuilder.fsub, *_PAIRS)
_define(operator.mul, OCTET, ir.IRBuilder.fmul, *_PAIRS)
_define(operator.truediv, OCTET, ir.IRBuilder.fdiv, *_PAIRS)
_define(operator.lt, _TRUTHS, _compare("<"), *_PAIRS)
_define(operator.le, _TRUTHS, _compare("<="), *_PAIRS)
_define(min, OCTET, _either("<"), *_PAIRS)
_define(max, OCTET, _either(">"), *_PAIRS)
_define(abs, OCTET, _absolute, (_Vector,))
_define(eight, OCTET, lambda _, repeated: repeated, (types.Number,))
_define(at_place, _TRUTHS, _at_place, (types.Integer,))
_define(where, OCTET, ir.IRBuilder.select, (_Vector, types.Type, types.Type))
_define(least, types.Tuple([types.int64, types.float32]), _least, (_Vector,))
