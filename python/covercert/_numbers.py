"""Exact numbers, on their way in and out."""

import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from covercert._errors import CovercertError

Number: TypeAlias = int | float | Fraction | Decimal | str
"""A string is an expression, such as "sqrt(3)/2" or "60 deg". A float means its shortest decimal."""


def expression(value: object) -> str:
    """The number as a cover file writes it, without loss."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        hint = 'give an int, a float, a Fraction, a Decimal or a string such as "sqrt(2)"'
        raise CovercertError(f"{value!r} is not a number", hint)
    if not (value.is_finite() if isinstance(value, Decimal) else value == value and abs(value) != math.inf):
        raise CovercertError(f"{value!r} is not a finite number")
    # `str` gives the shortest decimal of a float in its own precision, NumPy's included.
    return str(value)


@dataclass(frozen=True)
class Enclosure:
    """Two exact decimals between which the true value is proved to lie, both included."""

    lower: Decimal
    upper: Decimal

    def __contains__(self, value: int | float | Fraction | Decimal) -> bool:
        return Fraction(self.lower) <= Fraction(expression(value)) <= Fraction(self.upper)

    def __float__(self) -> float:
        """A float near the middle, for plotting and sorting. It bounds nothing."""
        return float((Fraction(self.lower) + Fraction(self.upper)) / 2)

    def __str__(self) -> str:
        return f"[{self.lower}, {self.upper}]"


def enclosure(ends: dict[str, Any]) -> Enclosure:
    return Enclosure(Decimal(ends["lower"]), Decimal(ends["upper"]))


def optional_enclosure(ends: dict[str, Any] | None) -> Enclosure | None:
    return enclosure(ends) if ends else None
