"""Reading plain arguments strictly: what could be taken in two ways is refused."""

from __future__ import annotations

from . import _native
from ._errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

INT64 = range(-(2**63), 2**63)


class Alike(int):
    """What `==` on formulas gives: a truth value that cannot slip into a formula as a constant."""

    __slots__ = ()

    def __repr__(self) -> str:
        return repr(bool(self))


def kind(value: object) -> str:
    return "None" if value is None else type(value).__name__


def is_bool(value: object) -> bool:
    """Whether it is Python's or numpy's."""
    return isinstance(value, bool) or (
        type(value).__module__ == "numpy" and type(value).__name__ in ("bool", "bool_")
    )


def is_integer(value: object) -> bool:
    """Whether it is one of any library, and no truth value."""
    # An array has `__index__` too.
    return (
        hasattr(value, "__index__")
        and not hasattr(value, "__iter__")
        and not isinstance(value, Alike)
        and not is_bool(value)
    )


def is_mapping(value: object) -> bool:
    # A pandas Series has `keys` and `items` too, but iterates over its values.
    return hasattr(value, "keys") and hasattr(value, "items") and not hasattr(value, "iloc")


def is_collection(value: object) -> bool:
    """Whether iterating over it gives its members, and not characters, keys or headings."""
    return (
        hasattr(value, "__iter__")
        and not isinstance(value, str | bytes | bytearray)
        and not is_mapping(value)
        and not hasattr(value, "columns")
    )


def members(value: Any) -> Iterator[Any]:
    """Those of a collection, or else the one value."""
    return iter(value if is_collection(value) else (value,))


def integer(value: Any, role: str, allowed: range = INT64) -> int:
    if type(value) is not int:
        if not is_integer(value):
            raise TypeError(f"{role} is an integer, not {kind(value)}")
        value = int(value.__index__())
    if value not in allowed:
        shown = value if value.bit_length() < 200 else f"a number of {value.bit_length()} bits"
        raise InputError(f"{role} is from {allowed[0]} to {allowed[-1]}; not {shown}")
    return int(value)


def split_names(text: str) -> list[str]:
    """Those between commas and white space, other than in brackets or quotes."""
    characters, depth, is_quoted = [], 0, False
    for character in text:
        if character == '"':
            is_quoted = not is_quoted
        elif not is_quoted:
            depth += (character == "[") - (character == "]")
        characters.append("," if character.isspace() and not (depth or is_quoted) else character)
    if depth or is_quoted:
        raise InputError(f"a bracket or a quote has no partner in the names {text!r}")
    return _native.split_names("".join(characters))


def spell_value(value: Any, role: str) -> str:
    """An integer or a symbol, as the language has it."""
    if not isinstance(value, str):
        if not is_integer(value):
            raise TypeError(f"{role} is an integer or a str, not {kind(value)}")
        return str(integer(value, role, INT64[1:]))
    # In quotes, no word is taken for a constant or a keyword.
    spelling = _native.spell(value)
    return spelling if spelling.startswith('"') else '"' + spelling.replace('"', '""') + '"'
