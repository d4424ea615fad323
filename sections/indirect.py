"""Calling a compiled kernel by its address.

The search calls the design code's checks this way, so that its own compiled loops neither import the checks nor contain
a copy of them. This relies on numba's internal calling convention.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_RESULT_TYPE = types.UniTuple(types.float64, 2)
_CHOICE_TYPE = types.Array(types.int64, 1, "C")


def address_of(kernel: Callable[..., tuple[float, float]], model: tuple) -> int:
    """Compile `kernel(model, choice)` if necessary, and return its address.

    The address is valid only in this process, and only for models of the same type as `model`.
    """
    dispatcher: Any = kernel
    arguments = numba.typeof(model), _CHOICE_TYPE
    dispatcher.compile(arguments)
    overload = dispatcher.overloads[arguments]
    assert overload.signature.return_type == _RESULT_TYPE
    return overload.library.get_pointer_to_function(overload.fndesc.llvm_func_name)


@intrinsic
def call_at(typing_context: Any, address: Any, model: Any, choice: Any) -> Any:
    """In compiled code, `call_at(address, model, choice)` calls the kernel at an address from `address_of`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        arguments = signature.args[1:]
        function_type = context.call_conv.get_function_type(_RESULT_TYPE, arguments)
        function = builder.inttoptr(values[0], function_type.as_pointer())
        status, result = context.call_conv.call_function(builder, function, _RESULT_TYPE, arguments, values[1:])
        with builder.if_then(status.is_error, likely=False):
            context.call_conv.return_status_propagate(builder, status)
        return result

    return _RESULT_TYPE(types.int64, model, _CHOICE_TYPE), generate


@intrinsic
def call_back(typing_context: Any, address: Any) -> Any:
    """In compiled code, `call_back(address)` calls a ctypes function that has no arguments and no result."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.call(builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), []).as_pointer()), [])
        return context.get_dummy_value()

    return types.none(types.int64), generate
