"""Lets compiled functions share a named tuple through one pointer.

numba passes a tuple by value, seven words for each array in it. With the mine and the shift's state
going to every small function, that bloats the code that numba has to write and LLVM to read.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr_generic, models, register_model

Fields = TypeVar("Fields", bound=tuple[Any, ...])


class Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"{target.instance_class.__name__}Reference")

    @property
    def key(self) -> Any:
        return self.target


def _pointer_to(typing_context: Any, fields: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = cgutils.alloca_once_value(builder, arguments[0])
        return builder.bitcast(pointer, cgutils.voidptr_t)

    return Reference(fields)(fields), emit


class _FieldTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:  # type: ignore[override]
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


def _read_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    position = reference.target.fields.index(name)
    fields = builder.bitcast(pointer, context.get_value_type(reference.target).as_pointer())
    value = builder.load(cgutils.gep_inbounds(builder, fields, 0, position))
    return impl_ret_borrowed(context, builder, reference.target[position], value)


register_model(Reference)(models.OpaqueModel)
infer_getattr(_FieldTypes)
lower_getattr_generic(Reference)(_read_field)

if TYPE_CHECKING:

    def by_reference(fields: Fields) -> Fields:
        """Stands for the tuple until the compiled function that asked for it returns."""

else:
    by_reference = intrinsic(_pointer_to)
