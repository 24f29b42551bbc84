"""Eight numbers as one value of a compiled loop, which the processor handles with vector instructions.

numba's own vector loops are built for long rows: on a row of 40 they spend more on their start and end than
on the row. Here rows are padded to whole blocks, so a loop needs neither. LLVM maps the eight lanes to the
vectors that the processor has. `Lanes` take `+`, `-` and `*`.

numba does not see that a cached loop depends on this file. Edit `lvq_rules.py` with every change here, or
the old loops stay in use.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from bci_classics.methods.compiled import inlined

Lanes = Any
"""Such a value. It exists in compiled code alone."""

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_BLOCKS = types.float64[:, :, ::1]


class _LanesType(types.Type):
    """What numba knows `Lanes` by."""


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))

# An intrinsic takes its arguments' types. It returns its signature, and a function that writes its code.
_Definition = tuple[Any, Callable[..., Any]]
_intrinsic: Callable[[Callable[..., _Definition]], Callable[..., Any]] = intrinsic


@inlined
def to_blocks(rows: np.ndarray) -> np.ndarray:
    """(rows, columns) -> (rows, blocks, WIDTH): a copy, padded with zeros."""
    blocks = np.zeros((len(rows), (rows.shape[1] + WIDTH - 1) // WIDTH, WIDTH))
    for row in range(len(rows)):
        for n in range(rows.shape[1]):
            blocks[row, n // WIDTH, n % WIDTH] = rows[row, n]
    return blocks


@inlined
def from_blocks(blocks: np.ndarray, rows: np.ndarray) -> None:
    """Copy `blocks` back into `rows`, without the padding."""
    for row in range(len(rows)):
        for n in range(rows.shape[1]):
            rows[row, n] = blocks[row, n // WIDTH, n % WIDTH]


@_intrinsic
def load(_: Any, blocks: Any, row: Any, block: Any) -> _Definition:
    """`blocks[row, block]`."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, *values), align=8)

    return _LANES(_BLOCKS, types.intp, types.intp), code


@_intrinsic
def store(_: Any, blocks: Any, row: Any, block: Any, lanes: Any) -> _Definition:
    """`blocks[row, block] = lanes`."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, *values[:3]), align=8)

    return types.none(_BLOCKS, types.intp, types.intp, _LANES), code


@_intrinsic
def spread(_: Any, number: Any) -> _Definition:
    """`number` in every lane."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        lanes = _VECTOR(None)
        for lane in range(WIDTH):
            lanes = builder.insert_element(lanes, values[0], cgutils.int32_t(lane))
        return lanes

    return _LANES(types.float64), code


@_intrinsic
def total(_: Any, lanes: Any) -> _Definition:
    """The sum of the lanes."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return _call(builder, "vector.reduce.fadd", _VECTOR.element(-0.0), values[0])

    return types.float64(_LANES), code


@_intrinsic
def absolute(_: Any, lanes: Any) -> _Definition:
    """Each lane without its sign."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return _call(builder, "fabs", values[0])

    return _LANES(_LANES), code


@_intrinsic
def at_least(_: Any, lanes: Any, floor: Any) -> _Definition:
    """Each lane, or that of `floor` where it is not above it."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *values), *values)

    return _LANES(_LANES, _LANES), code


def _address(context: Any, builder: Any, blocks: Any, row: Any, block: Any) -> Any:
    array = context.make_array(_BLOCKS)(context, builder, blocks)
    first = cgutils.get_item_pointer(context, builder, _BLOCKS, array, [row, block, cgutils.intp_t(0)])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _call(builder: Any, name: str, *values: Any) -> Any:
    """Call a function of LLVM's whose result has the type of its first argument."""
    signature = ir.FunctionType(values[0].type, [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{WIDTH}f64")
    return builder.call(function, values, fastmath=("reassoc",))


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @type_callable(operation)
    def result_type(context: Any) -> Callable[..., Any]:
        return lambda a, b: _LANES if a == b == _LANES else None

    @lower_builtin(operation, _LanesType, _LanesType)
    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values, flags=("contract",))


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

if config.DISABLE_JIT:  # type: ignore[attr-defined]
    # With NUMBA_DISABLE_JIT=1, as for a debugger, the loops run in Python and `Lanes` are arrays.
    class _Array(np.ndarray):
        """`+=` gives a new value, as for `Lanes`, so that sums which share a start stay apart."""

        def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
            return self + other

    def _spread(number: float) -> np.ndarray:
        return np.full(WIDTH, number).view(_Array)

    def _load(blocks: np.ndarray, row: int, block: int) -> np.ndarray:
        return blocks[row, block].copy()

    def _store(blocks: np.ndarray, row: int, block: int, lanes: np.ndarray) -> None:
        blocks[row, block] = lanes

    load, store, spread = _load, _store, _spread
    total, absolute, at_least = lambda lanes: float(lanes.sum()), np.abs, np.maximum
