"""The methods of arrays, and the functions of `Array`."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from esocore.js.library.coercion import join, to_number, to_text
from esocore.js.library.namespace import Namespace, integer, offset, text
from esocore.js.primitives import EXACT
from esocore.js.runtime.monitor import SLOT_BYTES
from esocore.js.runtime.runtime import Invocation
from esocore.js.syntax.tree import Usage
from esocore.js.values import dialect, standard
from esocore.js.values.display import brief
from esocore.js.values.model import ARRAY, NUMBERS, PLAIN, TEXTS, Items, Object, Value

method = Namespace("Array.prototype")
function = Namespace("Array")


def _this(call: Invocation) -> Object:
    """The array whose method was called, with any gaps filled."""
    array = call.this
    if isinstance(array, TEXTS):
        call.runtime.properties.check_bytes(call.at, array)
    if isinstance(array, TEXTS) or (isinstance(array, Object) and _has_only_a_length(array)):
        copy = call.array(listed(call, array))
        copy.sparse = isinstance(array, Object)
        return copy
    return _itself(call)


def _itself(call: Invocation) -> Object:
    if not isinstance(array := call.this, Object):
        raise call.error(f"needs an array, not {brief(array)}")
    if array.kind == PLAIN and call.is_borrowed:
        _warn_of_object(call)
    call.runtime.properties.elements(call.at, array)
    return array


def _has_only_a_length(subject: Object) -> bool:
    return subject.kind == PLAIN and "length" in subject.named


def _warn_of_object(call: Invocation) -> None:
    message = "an object counts as an array here; standard JavaScript goes by its length property"
    call.monitor.warn(call.at, message, "Start from [].")


def _part(call: Invocation, array: Object, start: int, end: int) -> Object:
    """A new array of some items of another, and so with their holes."""
    made = call.array(array.items[start:end])
    made.sparse = array.has_holes(start, end)
    return made


def _items(call: Invocation) -> Items:
    return _this(call).items


def _entries(call: Invocation) -> Iterator[tuple[int, Value]]:
    """The items that the array has now and still has when their turn comes, with their indices."""
    array = _this(call)
    for index in range(len(array.items)):
        call.monitor.poll()
        if array.has(index):
            if (item := array.get(index)) is None:
                call.runtime.properties.check_sparse(call.at, array, index, index + 1)
            yield index, item


def _changing(call: Invocation, growth: int = 0) -> Object:
    call.monitor.effect()
    call.monitor.charge(call.at, SLOT_BYTES * growth)
    call.runtime.journal.keep(array := _itself(call))
    return array


def _is_array(value: Value) -> bool:
    return isinstance(value, Object) and value.kind == ARRAY


def _spread(call: Invocation, values: Items) -> list[Value]:
    """The values, with each array among them replaced by its items."""
    spread: list[Value] = []
    for _, value in call.each(values):
        parts: Items = [value]
        if isinstance(value, Object) and value.kind == ARRAY:
            parts = call.runtime.properties.elements(call.at, value)
        call.monitor.charge(call.at, SLOT_BYTES * len(parts))
        spread += parts
    return spread


def _flatten(call: Invocation, values: Items) -> list[Value]:
    for value in values:
        if isinstance(value, Object):
            call.runtime.properties.check_sparse(call.at, value)
    return _spread(call, values)


@method("push(item, ...)", "Add items at the end, and give the new length.")
def _push(call: Invocation) -> Value:
    items = (array := _changing(call, len(call.values))).items
    array.note_stored(len(items), call.values)
    items += call.values
    return len(items)


@method("unshift(item, ...)", "Add items at the start, and give the new length.")
def _unshift(call: Invocation) -> Value:
    array = _changing(call, len(call.values))
    array.splice(0, 0, call.values)
    array.note_stored(0, call.values)
    return len(array.items)


@method("pop()", "Remove the last item and give it.")
def _pop(call: Invocation) -> Value:
    return items.pop() if (items := _changing(call).items) else None


@method("shift()", "Remove the first item and give it.")
def _shift(call: Invocation) -> Value:
    first = (array := _changing(call)).get(0)
    array.splice(0, 1, [])
    return first


@method("splice(start, count, item, ...)", "Replace count items by others, and give the old ones.")
def _splice(call: Invocation) -> Value:
    items = (array := _changing(call, len(call.values))).items
    start = offset(call, 0, len(items))
    end = len(items) if len(call.values) == 1 else start + max(0, integer(call, 1))
    removed = _part(call, array, start, end)
    array.splice(start, end, call.values[2:])
    array.note_stored(start, call.values[2:])
    return removed


@method("fill(value, start, end)", "Set items to a value, and give the array.")
def _fill(call: Invocation) -> Value:
    items = (array := _changing(call)).items
    start, end = offset(call, 1, len(items)), offset(call, 2, len(items), len(items))
    items[start:end] = values = [call[0]] * (end - start)
    if len(values) == len(items):
        array.sparse = False
    array.note_stored(start, values)
    return call.this


@method("reverse()", "Reverse the array in place, and give it.")
def _reverse(call: Invocation) -> Value:
    array = _changing(call)
    array.forget_nones()
    array.items = list(array.items)[::-1]
    return call.this


@method("sort(compare)", "Sort in place: as text, or so that compare(a, b) <= 0 for a before b.")
def _sort(call: Invocation) -> Value:
    items = _changing(call).items
    present = [item for item in items if item is not None]
    missing: list[Value] = [None] * (len(items) - len(present))
    compare = call.callback(0) if call[0] is not None else None

    def precedes(first: Value, second: Value) -> bool:
        if compare:
            return to_number(call, compare([first, second])) < 0
        call.monitor.poll()
        return dialect.order(to_text(call, first), to_text(call, second)) < 0

    ordered = _merge_sort(list(present), precedes) + missing
    _itself(call).splice(0, len(ordered), ordered)
    return call.this


def _merge_sort(items: list[Value], precedes: Callable[[Value, Value], bool]) -> list[Value]:
    """Python's own sort would put the script's calls on the C stack, which can overflow."""
    if len(items) < 2:
        return items
    left = _merge_sort(items[: len(items) // 2], precedes)
    right = _merge_sort(items[len(items) // 2 :], precedes)
    merged, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if precedes(right[j], left[i]):
            merged.append(right[j])
            j += 1
        else:
            merged.append(left[i])
            i += 1
    return merged + left[i:] + right[j:]


@method("slice(start, end)", "A copy of the items from start up to end.")
def _slice(call: Invocation) -> Value:
    items = (array := _this(call)).items
    start, end = offset(call, 0, len(items)), offset(call, 1, len(items), len(items))
    return _part(call, array, start, end)


@method("at(index)", "One item. A negative index counts from the end.")
def _at(call: Invocation) -> Value:
    items, index = _items(call), integer(call, 0)
    return items[index] if -len(items) <= index < len(items) else None


@method("concat(other, ...)", "A new array with further arrays or items at its end.")
def _concat(call: Invocation) -> Value:
    is_one_item = call.is_borrowed and isinstance(call.this, Object) and not _is_array(call.this)
    first = [call.this] if is_one_item else _itself(call).items
    joined, sources = call.array([*first, *_spread(call, call.values)]), (call.this, *call.values)
    joined.sparse = any(isinstance(source, Object) and source.has_holes() for source in sources)
    return joined


@method("flat(depth)", "A new array with inner arrays opened up.")
def _flat(call: Invocation) -> Value:
    items = [item for _, item in _entries(call)]
    for level in range(integer(call, 0, 1)):
        if not any(map(_is_array, items)):
            break
        if level >= call.monitor.max_depth:
            raise call.monitor.too_deep(call.site)
        items = _flatten(call, items)
    return call.array(items)


@method("join(separator)", "The items as one string, with commas or a separator between them.")
def _join(call: Invocation) -> Value:
    return join(call, _this(call), "," if call[0] is None else text(call, 0))


def _matches(call: Invocation, indices: range) -> Iterator[int]:
    array, wanted = _this(call), call[0]
    items = array.items
    for index in indices:
        call.monitor.poll()
        if index < len(items) and standard.identical(items[index], wanted):
            if wanted is None:
                call.runtime.properties.check_sparse(call.at, array, index, index + 1)
            yield index


def _forwards(call: Invocation) -> range:
    length = len(_items(call))
    return range(offset(call, 1, length), length)


@method("indexOf(item, start)", "Where an item first is, by ===, or -1.")
def _index_of(call: Invocation) -> Value:
    return next(_matches(call, _forwards(call)), -1)


@method("lastIndexOf(item, start)", "Where an item last is, by ===, or -1.")
def _last_index_of(call: Invocation) -> Value:
    length, start = len(_items(call)), integer(call, 1) if len(call.values) > 1 else -1
    start = length + start if start < 0 else min(start, length - 1)
    return next(_matches(call, range(start, -1, -1)), -1)


@method("includes(item, start)", "Whether the array has an item.")
def _includes(call: Invocation) -> Value:
    if call[0] is None or isinstance(call[0], float):  # unlike indexOf, this finds holes and NaN
        rest = call.each(_items(call)[_forwards(call).start :])
        return any(standard.agree(item, call[0]) for _, item in rest)
    return _index_of(call) != -1


@method("forEach(action)", "Call action(item, index, array) for each item.")
def _for_each(call: Invocation) -> Value:
    action = call.callback(0, Usage.NOTHING, receiver=call[1])
    for index, item in _entries(call):
        action([item, index, call.this])
    return None


@method("map(change)", "A new array of change(item, index, array) for each item.")
def _map(call: Invocation) -> Value:
    change = call.callback(0, receiver=call[1])
    results = call.array([None] * len(_items(call)))
    count = 0
    for index, item in _entries(call):
        results.items[index] = change([item, index, call.this])
        count += 1
    results.sparse = count < len(results.items)  # the array has shrunk meanwhile
    return results


@method("flatMap(change)", "Like map, with the arrays that change gives opened up.")
def _flat_map(call: Invocation) -> Value:
    mapped = _map(call)
    assert isinstance(mapped, Object)
    return call.array(_flatten(call, mapped.items))


def _tester(call: Invocation) -> Callable[[int, Value], bool]:
    test = call.callback(0, receiver=call[1])
    return lambda index, item: standard.is_true(test([item, index, call.this]))


def _meets(call: Invocation, outcome: bool) -> bool:
    """Whether the test comes out this way for some item."""
    passes = _tester(call)
    for index, item in _entries(call):  # noqa: SIM110 (`any` would put calls on the C stack)
        if passes(index, item) == outcome:
            return True
    return False


def _find(call: Invocation) -> tuple[int, Value]:
    """The first item or hole that passes, after its index; or -1 and none."""
    passes, array = _tester(call), _this(call)
    for index in range(len(array.items)):
        call.monitor.poll()
        if passes(index, item := array.get(index)):
            return index, item
    return -1, None


@method("filter(test)", "A new array of the items for which test(item, index, array) is true.")
def _filter(call: Invocation) -> Value:
    passes = _tester(call)
    return call.array([item for index, item in _entries(call) if passes(index, item)])


method.add("find(test)", "The first item that passes.", lambda call: _find(call)[1])
method.add("findIndex(test)", "Where find stops, or -1.", lambda call: _find(call)[0])
method.add("some(test)", "Whether any item passes.", lambda call: _meets(call, True))
method.add("every(test)", "Whether all items pass.", lambda call: not _meets(call, False))


@method("reduce(combine, start)", "Fold the items with combine(total, item, index, array).")
def _reduce(call: Invocation) -> Value:
    combine, entries, total = call.callback(0), _entries(call), call[1]
    if len(call.values) < 2:
        if not _items(call):
            raise call.error("of an empty array needs a start value")
        total = next(entries)[1]
    for index, item in entries:
        total = combine([total, item, index, call.this])
    return total


function.add("isArray(value)", "Whether a value was made as an array.", lambda c: _is_array(c[0]))


def listed(call: Invocation, source: Value) -> list[Value]:
    """A new list of the items of an array, the characters of a string, or n for {length: n}."""
    properties = call.runtime.properties
    if isinstance(source, TEXTS):
        return properties.characters(call.at, source)
    if not isinstance(source, Object):
        return []
    if not _has_only_a_length(source):
        if source.kind == PLAIN and source.items:
            _warn_of_object(call)
        return list(properties.elements(call.at, source))
    length = to_number(call, source.get("length"))
    items = _blanks(call, int(min(length, EXACT)) if length > 0 else 0)
    for key in filter(source.has, source.all_keys()):
        if isinstance(key, int) and key < len(items):
            items[key] = source.get(key)
    return items


@function("from(source, change)", "A new array from an array, a string or {length: n}.")
def _from(call: Invocation) -> Value:
    if standard.is_nullish(call[0]):
        raise call.error(f"needs an array or a string, not {brief(call[0])}")
    items = listed(call, call[0])
    if call[1] is None:
        return call.array(items)
    change = call.callback(1, receiver=call[2])
    return call.array([change([item, index]) for index, item in call.each(items)])


def _blanks(call: Invocation, length: Value) -> list[Value]:
    if not isinstance(length, int) or length < 0:
        raise call.error(f"cannot make an array of length {brief(length)}")
    call.monitor.charge(call.at, SLOT_BYTES * length)
    return [None] * length


def construct(call: Invocation) -> Value:
    """`Array(length)` or `Array(item, item, ...)`."""
    if len(call.values) == 1 and isinstance(call[0], NUMBERS) and type(call[0]) is not bool:
        array = call.array(_blanks(call, call[0] or 0))
        array.sparse = True
        return array
    return call.array(call.values)
