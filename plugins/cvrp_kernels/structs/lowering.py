"""The numba side of ``Struct``: its pointer type, and the code that reads and writes its fields."""

import inspect
from collections.abc import Sequence
from functools import cache
from typing import Any

from numba import extending, types

from cvrp_kernels.numba_internals import (
    AbstractTemplate,
    AttributeTemplate,
    cgutils,
    llvm,
    populate_array,
)

# The struct classes by type name. A type is pickled into numba's cache, so it cannot hold its
# class.
_classes: dict[str, type] = {}


def register_class(name: str, owner: type) -> None:
    _classes[name] = owner


def struct_class(name: str) -> type | None:
    return _classes.get(name)


class StructType(types.Type):
    """The numba type of a pointer to a struct. ``fields`` maps each name to its type and offset."""

    def __init__(self, name: str, fields: Sequence[tuple[str, Any, int]], frozen: bool) -> None:
        self.fields = {field: (kind, offset) for field, kind, offset in fields}
        self.frozen = frozen
        super().__init__(name)

    def is_assignable(self, name: str) -> bool:
        kind = self.fields.get(name, (None,))[0]
        return not self.frozen and isinstance(kind, types.Number | types.Boolean | types.EnumMember)

    def member(self, name: str) -> Any:
        """A method or property, as it stands in the class."""
        return inspect.getattr_static(_classes[self.name], name, None)


extending.register_model(StructType)(extending.models.OpaqueModel)


@extending.unbox(StructType)
def _unbox(struct: StructType, instance: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(instance, "address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return extending.NativeValue(pointer)


@extending.infer_getattr
class _Attributes(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        if name in struct.fields:
            return struct.fields[name][0]
        member = struct.member(name)
        if isinstance(member, property):
            getter = types.Dispatcher(member.fget)
            return getter.get_call_type(self.context, (struct,), {}).return_type
        if isinstance(member, staticmethod):
            return types.Dispatcher(member.__func__)
        if not callable(member):
            return None

        class Method(AbstractTemplate):
            key = _lowered_method(name)

            def generic(self, args: tuple, kws: dict) -> Any:
                method = self.context.resolve_value_type(member)
                return method.get_call_type(self.context, (struct, *args), kws).as_method()

        return types.BoundFunction(Method, struct)


@cache
def _lowered_method(name: str) -> tuple:
    key = (StructType, name)

    @extending.lower_builtin(key, StructType, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
        return _call(context, builder, signature.args[0].member(name), signature.args, args)

    return key


def _call(context: Any, builder: Any, function: Any, kinds: Sequence, args: Sequence) -> Any:
    if not extending.is_jitted(function):  # It is `@inlined`.
        method = context.typing_context.resolve_value_type(function)
        signature = method.get_call_type(context.typing_context, tuple(kinds), {})
        return context.get_function(method, signature)(builder, args)
    compiled = function.overloads[tuple(kinds)]
    context.add_linking_libs([compiled.library])
    return context.call_internal(builder, compiled.fndesc, compiled.signature, args)


@extending.lower_getattr_generic(StructType)
def _get(context: Any, builder: Any, struct: StructType, pointer: Any, name: str) -> Any:
    if name not in struct.fields:
        member = struct.member(name)
        if isinstance(member, property):
            return _call(context, builder, member.fget, (struct,), (pointer,))
        return context.get_dummy_value()
    kind, offset = struct.fields[name]

    def load(part: Any, word: int = 0) -> Any:
        value = builder.load(_place(builder, pointer, offset + 8 * word, part))
        if not struct.is_assignable(name):  # So LLVM need not load it again after each store.
            value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(kind, types.Array):
        shape = [load(cgutils.intp_t, 1 + axis) for axis in range(kind.ndim)]
        return _array(context, builder, kind, load(cgutils.voidptr_t), shape)
    if kind == types.unicode_type:
        text = cgutils.create_struct_proxy(kind)(context, builder)
        text.data, text.length = load(cgutils.voidptr_t), load(cgutils.intp_t, 1)
        text.kind, text.hash = text.kind.type(4), text.hash.type(-1)  # Four bytes, not yet hashed.
        return text._getvalue()
    if isinstance(kind, types.Optional):
        optional = context.make_helper(builder, kind)
        optional.data = load(context.get_value_type(kind.type))
        optional.valid = cgutils.is_true(builder, load(cgutils.intp_t, 1))
        return optional._getvalue()
    model = context.data_model_manager[kind]
    value = model.from_data(builder, load(model.get_data_type()))
    if model.contains_nrt_meminfo():  # The reader will release it.
        context.nrt.incref(builder, kind, value)
    return value


@extending.lower_setattr_generic(StructType)
def _set(context: Any, builder: Any, signature: Any, args: Sequence, name: str) -> None:
    struct = signature.args[0]
    if not struct.is_assignable(name):
        raise AttributeError(f"{struct}.{name} cannot be assigned")
    kind, offset = struct.fields[name]
    value = context.data_model_manager[kind].as_data(builder, args[1])
    builder.store(value, _place(builder, args[0], offset, value.type))


def _place(builder: Any, pointer: Any, offset: int, kind: llvm.Type) -> Any:
    return builder.bitcast(builder.gep(pointer, [cgutils.intp_t(offset)]), kind.as_pointer())


def _array(context: Any, builder: Any, kind: types.Array, data: Any, shape: list) -> Any:
    """Build a numba array over existing memory, with no owner and so no reference counting."""
    array = context.make_array(kind)(context, builder)
    itemsize = cgutils.intp_t(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    strides = [itemsize]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    populate_array(array, builder.bitcast(data, array.data.type), shape, strides, itemsize, None)
    return array._getvalue()
