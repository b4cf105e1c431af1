"""Lets compiled code call the methods of a named tuple, so that one function can serve several kinds of tuple.

numba compiles such a function once for each kind, and binds each call as it does so. This uses its low-level
extension interface, as its own `jitclass` does.
"""

from typing import Any, TypeVar

from numba import types
from numba.core.dispatcher import Dispatcher
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import infer_getattr, lower_builtin

_Class = TypeVar("_Class", bound=type)
_templates: dict[Any, type] = {}  # by method


def compiled_methods(named_tuple: _Class) -> _Class:
    """Make each of the class's methods that is marked `@helper` callable from compiled code."""
    for method in vars(named_tuple).values():
        if isinstance(method, Dispatcher):
            _register(method)
    return named_tuple


def _register(method: Any) -> None:
    method_type = types.Dispatcher(method)

    class Call(AbstractTemplate):  # type: ignore[misc]
        key = method.py_func

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return method_type.get_call_type(self.context, (self.this, *arguments), keywords).as_method()

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        compiled = context.get_function(method_type, signature)
        context.add_linking_libs(compiled.libs)
        return compiled(builder, arguments)

    lower_builtin(Call.key, types.VarArg(types.Any))(emit)
    _templates[method] = Call


@infer_getattr
class _Methods(AttributeTemplate):  # type: ignore[misc]
    key = types.BaseNamedTuple

    def generic_resolve(self, owner: Any, name: str) -> Any:
        method = vars(owner.instance_class).get(name)
        is_registered = isinstance(method, Dispatcher) and method in _templates
        return types.BoundFunction(_templates[method], owner) if is_registered else None
