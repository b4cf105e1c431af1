"""Interpolating four fields at once over a patch of neighbouring nodes.

numba vectorises loops, but not a sum as short as this one. Written as vector instructions it is several times faster,
and LLVM fits them to any processor.
"""

from collections.abc import Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 4


@intrinsic  # type: ignore[untyped-decorator]
def over_patch(
    _: Any, values: Any, start: Any, apart: Any, by_plane: Any, by_row: Any, by_column: Any
) -> Any:
    """Each field f's Σ by_plane[p] by_row[r] by_column[c] values[start + p apart[0] + r apart[1] + 4 c + f].

    Only kernels can call it. `values` is flat, the weights are tuples, there are four columns, and every figure is a
    32-bit float. No index is checked.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        first, whole, index = arguments[1], arguments[1].type, ir.IntType(32)
        strides, planes, rows, columns = (cgutils.unpack_tuple(builder, each) for each in arguments[2:])

        def picked(lanes: Any, numbers: list[int]) -> Any:
            return builder.shuffle_vector(
                lanes, lanes, ir.Constant(ir.VectorType(index, len(numbers)), numbers)
            )

        def weighted(weights: list[Any], vectors: Iterable[Any]) -> Any:
            total = None
            for weight, lanes in zip(weights, vectors, strict=True):
                everywhere = picked(builder.insert_element(lanes, weight, index(0)), [0] * lanes.type.count)
                term = builder.fmul(lanes, everywhere, flags=["contract"])
                total = term if total is None else builder.fadd(total, term, flags=["contract"])
            return total

        def load(plane: int, row: int) -> Any:
            offset = builder.add(builder.mul(strides[0], whole(plane)), builder.mul(strides[1], whole(row)))
            address = builder.gep(data, [builder.add(first, offset)])
            return builder.load(
                builder.bitcast(address, ir.VectorType(ir.FloatType(), 4 * LANES).as_pointer()), align=4
            )

        line = weighted(
            planes, (weighted(rows, (load(p, r) for r in range(len(rows)))) for p in range(len(planes)))
        )
        fields = weighted(columns, (picked(line, list(range(LANES * c, LANES * (c + 1)))) for c in range(4)))
        found = [builder.extract_element(fields, index(field)) for field in range(LANES)]
        return context.make_tuple(builder, signature.return_type, found)

    floats = [types.UniTuple(types.float32, len(each)) for each in (by_plane, by_row, by_column)]
    return types.UniTuple(types.float32, LANES)(
        values, types.int64, types.UniTuple(types.int64, 2), *floats
    ), emit
