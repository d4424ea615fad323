"""Vector lanes for numba: a number type that holds eight doubles, so that one kernel solves eight problems at once.

Data are numpy records in which every field has one value for each lane. In compiled code, `in_lanes(record)` gives a
view whose fields read and write all lanes together. Arithmetic and comparisons then look like scalar code, with `where`
in place of `if`. LLVM splits the vectors on processors whose registers are narrower.

No operation mixes lanes, so a lane's result never depends on its neighbors.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

LANES = 8
Vector: TypeAlias = Any
"""A number for each lane. It exists only in compiled code."""
Mask: TypeAlias = Any
"""A truth value for each lane."""
LaneRecord: TypeAlias = Any
"""A record whose fields are vectors."""

_DOUBLES, _BITS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(1), LANES)
_ALIGNMENT = 8 * LANES  # bytes


def lane_fields(*names: str) -> np.dtype:
    """Return the type of a record in which each of these fields has a value for each lane."""
    return np.dtype([(name, float, (LANES,)) for name in names])


def aligned_vectors(count: int) -> np.ndarray:
    """Return zeros by [vector, lane], placed so that no vector straddles two cache lines."""
    memory = np.zeros((count + 1) * LANES)
    start = -memory.ctypes.data % _ALIGNMENT // memory.itemsize
    return memory[start : start + count * LANES].reshape(count, LANES)


class _VectorType(types.Type):
    def can_convert_from(self, context: Any, other: types.Type) -> Conversion | None:
        return Conversion.safe if isinstance(other, types.Number) else None


class _MaskType(types.Type):
    pass


class _RecordType(types.Type):
    def __init__(self, record: types.Record) -> None:
        self.record = record
        super().__init__(f"InLanes({record})")


_vector, _mask = _VectorType("Vector"), _MaskType("Mask")


def _represent(numba_type: type, llvm_type: ir.Type) -> None:
    @register_model(numba_type)
    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, instance: types.Type) -> None:
            super().__init__(manager, instance, llvm_type)


_represent(_VectorType, _DOUBLES)
_represent(_MaskType, _BITS)
_represent(_RecordType, ir.IntType(8).as_pointer())


@lower_cast(types.Number, _VectorType)
def _broadcast(context: Any, builder: Any, from_type: Any, to_type: Any, value: Any) -> Any:
    number, index = context.cast(builder, value, from_type, types.float64), ir.IntType(32)
    in_first_lane = builder.insert_element(_DOUBLES(ir.Undefined), number, index(0))
    return builder.shuffle_vector(in_first_lane, in_first_lane, ir.VectorType(index, LANES)([0] * LANES))


def _define(function: Callable, operand: types.Type, result: types.Type, generate: Callable[..., Any]) -> None:
    """Define a function of two vectors, or of two masks. One of two vectors may be a plain number."""

    @type_callable(function)
    def typer(context: Any) -> Callable[[Any, Any], Any]:
        return lambda first, second: result(operand, operand) if operand in (first, second) else None

    lower_builtin(function, operand, operand)(lambda context, builder, signature, values: generate(builder, *values))


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, first, second: getattr(builder, instruction)(first, second, flags=["contract"])


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.fcmp_ordered(symbol, first, second)


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.select(builder.fcmp_ordered(symbol, first, second), first, second)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define(getattr(operator, _name), _vector, _vector, _arithmetic(_instruction))
    _define(getattr(operator, f"i{_name}"), _vector, _vector, _arithmetic(_instruction))
for _function, _symbol in ((operator.lt, "<"), (operator.le, "<="), (operator.gt, ">"), (operator.ge, ">=")):
    _define(_function, _vector, _mask, _comparison(_symbol))
_define(operator.and_, _mask, _mask, lambda builder, first, second: builder.and_(first, second))
_define(operator.or_, _mask, _mask, lambda builder, first, second: builder.or_(first, second))
# If either value is NaN, these give the second.
_define(min, _vector, _vector, _extreme("<"))
_define(max, _vector, _vector, _extreme(">"))


def _define_unary(function: Callable, operand: types.Type, generate: Callable[[Any, Any], Any]) -> None:
    type_callable(function)(lambda context: lambda value: operand if value == operand else None)
    lower_builtin(function, operand)(lambda context, builder, signature, values: generate(builder, *values))


_define_unary(operator.neg, _vector, lambda builder, value: builder.fneg(value))
_define_unary(abs, _vector, lambda builder, value: _extreme(">")(builder, value, builder.fneg(value)))
_define_unary(operator.invert, _mask, lambda builder, value: builder.xor(value, _BITS([1] * LANES)))


@intrinsic
def where(context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """In compiled code, choose between two vectors or numbers, lane by lane. Both have been evaluated."""
    return _vector(_mask, _vector, _vector), lambda context, builder, signature, values: builder.select(*values)


@intrinsic
def broadcast(context: Any, number: Any) -> Any:
    """In compiled code, return a vector that has this number in every lane."""
    return _vector(_vector), lambda context, builder, signature, values: values[0]


@intrinsic
def in_lanes(context: Any, record: Any) -> Any:
    """In compiled code, return a view of a record of `lane_fields`, whose fields are vectors."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(values[0], ir.IntType(8).as_pointer())

    return _RecordType(record)(record), generate


@infer_getattr
class _Fields(AttributeTemplate):
    key = _RecordType

    def generic_resolve(self, view: _RecordType, name: str) -> types.Type | None:
        return _vector if name in view.record.fields else None


def _address(builder: Any, view: _RecordType, pointer: Any, name: str) -> Any:
    return builder.bitcast(builder.gep(pointer, [ir.IntType(64)(view.record.offset(name))]), _DOUBLES.as_pointer())


@lower_getattr_generic(_RecordType)
def _load(context: Any, builder: Any, view: _RecordType, pointer: Any, name: str) -> Any:
    return builder.load(_address(builder, view, pointer, name), align=8)


@lower_setattr_generic(_RecordType)
def _store(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    value = context.cast(builder, values[1], signature.args[1], _vector)
    builder.store(value, _address(builder, signature.args[0], values[0], name), align=8)
