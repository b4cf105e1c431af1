"""Interpolating all of a node's fields at once, from a block of neighbouring nodes.

numba vectorises loops, but not a sum as short as this one. So it is written as vector instructions, which LLVM fits to
any processor.
"""

from collections.abc import Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# A slice of a table has this many fields to a node, and a table has the next.
SLICE_FIELDS = 4
FIELDS = 8
_COLUMNS = 4


def _interpolator(fields: int, precision: Any) -> Any:
    """Make an interpolator for nodes of so many fields. The weights and the sums have this precision."""

    @intrinsic  # type: ignore[untyped-decorator]
    def interpolate(
        _: Any, values: Any, start: Any, apart: Any, by_plane: Any, by_row: Any, by_column: Any
    ) -> Any:
        """Each field f's Σ by_plane[p] by_row[r] by_column[c] values[start + p apart[0] + r apart[1] + c fields + f].

        Only kernels can call it. `values` is flat, the weights are tuples, and there are four columns. No index is
        checked.
        """

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
            first, whole, index = arguments[1], arguments[1].type, ir.IntType(32)
            strides, planes, rows, columns = (cgutils.unpack_tuple(builder, each) for each in arguments[2:])
            stored, summed = (
                ir.VectorType(context.get_data_type(each), _COLUMNS * fields)
                for each in (values.dtype, precision)
            )

            def picked(lanes: Any, numbers: Iterable[int]) -> Any:
                chosen = list(numbers)
                return builder.shuffle_vector(lanes, lanes, ir.VectorType(index, len(chosen))(chosen))

            def weighted(weights: list[Any], vectors: Iterable[Any]) -> Any:
                total = None
                for weight, lanes in zip(weights, vectors, strict=True):
                    everywhere = picked(
                        builder.insert_element(lanes, weight, index(0)), [0] * lanes.type.count
                    )
                    term = builder.fmul(lanes, everywhere, flags=["contract"])
                    total = term if total is None else builder.fadd(total, term, flags=["contract"])
                return total

            def load(plane: int, row: int) -> Any:
                offset = builder.add(
                    builder.mul(strides[0], whole(plane)), builder.mul(strides[1], whole(row))
                )
                address = builder.gep(data, [builder.add(first, offset)])
                loaded = builder.load(builder.bitcast(address, stored.as_pointer()), align=4)
                return loaded if stored == summed else builder.fpext(loaded, summed)

            line = weighted(
                planes, (weighted(rows, (load(p, r) for r in range(len(rows)))) for p in range(len(planes)))
            )
            sums = weighted(
                columns, (picked(line, range(fields * c, fields * (c + 1))) for c in range(_COLUMNS))
            )
            found = [builder.extract_element(sums, index(field)) for field in range(fields)]
            return context.make_tuple(builder, signature.return_type, found)

        weights = [types.UniTuple(precision, len(each)) for each in (by_plane, by_row, by_column)]
        return types.UniTuple(precision, fields)(
            values, types.int64, types.UniTuple(types.int64, 2), *weights
        ), emit

    return interpolate


interpolate_slice = _interpolator(SLICE_FIELDS, types.float32)
interpolate_table = _interpolator(FIELDS, types.float64)
