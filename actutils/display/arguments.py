"""Checks on the arguments that figures share."""

import re
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def numbers(name: str, values: Any, *, gaps: bool = False, ndim: int = 1) -> Floats:
    """A read-only copy of `values`, which must be finite, or NaN where `gaps` allows."""
    try:
        if values is None or np.asarray(values).dtype.kind in "USc":
            raise TypeError
        array = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numbers, not {reprlib.repr(values)}") from None
    if array.ndim != ndim:
        raise ValueError(f"{name} must have {ndim} dimension(s), not the shape {array.shape}")
    bad = np.isinf(array) if gaps else ~np.isfinite(array)
    if bad.any():
        place = ", ".join(map(str, np.argwhere(bad)[0]))
        raise ValueError(f"{name} must be finite, but {name}[{place}] is {array[bad][0]}")
    array.flags.writeable = False
    return array


def one_each(name: str, values: Any, count: int, *, gaps: bool = False) -> Floats:
    """`count` numbers, from as many or from a single number that stands for them all."""
    array = numbers(name, values, gaps=gaps)
    if np.ndim(values) and len(array) != count:
        raise ValueError(f"{name} has {len(array)} values, where {count} are needed")
    return np.broadcast_to(array, count)


def words(name: str, value: Any) -> str:
    """Text that says something."""
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{name} must be some text, not {value!r}")
    return value


def formatted(name: str, pattern: Any, value: Any) -> str:
    """`value` written with a pattern such as "{:.0%}"."""
    try:
        if "{" not in pattern:
            raise ValueError
        return pattern.format(value)
    except (AttributeError, LookupError, TypeError, ValueError):
        raise ValueError(
            f"{name} must be a pattern such as '{{:.0%}}' that suits {value!r}, not {pattern!r}"
        ) from None


def true_minus(text: str) -> str:
    """Give each negative number a minus sign, and leave other hyphens alone.

    >>> true_minus("-€40 (-2.5%) on TV 88-90")
    '−€40 (−2.5%) on TV 88-90'
    """
    return re.sub(r"(?<![^\s(\[€])-(?=[\d€])", "−", text)


def plain(value: float, digits: int = 10) -> str:
    """A number with thousands separators, no exponent and at most `digits` significant digits.

    >>> plain(1250000.0), plain(0.1 + 0.2), plain(12345.678, 4)
    ('1,250,000', '0.3', '12,346')
    """
    if value == 0:
        return "0"
    decimals = max(0, digits - 1 - int(np.floor(np.log10(abs(value)))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
