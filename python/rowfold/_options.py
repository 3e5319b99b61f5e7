"""Solve options by name, as on the command line."""

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from rowfold import _arrays, _native


class Option(NamedTuple):
    help: str
    #: The values of a choice, the default first; otherwise empty.
    words: list[str]


def solve_options() -> dict[str, Option]:
    """Every option that `Problem.solve` takes by name."""
    return {
        name.replace("-", "_"): Option(text, words) for name, text, words in _native.solve_options()
    }


def _as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    return str(value)


def settings_of(options: Mapping[str, object]) -> _native.Settings:
    """None and an infinite limit keep the default. A list sets an option once for each item."""
    settings = _native.Settings()
    for name, value in options.items():
        is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        items: list[Any] = list(value) if is_list else [value]  # type: ignore[call-overload]
        is_index = [isinstance(item, numbers.Integral) for item in items]
        if name.replace("-", "_") == "factored_rows" and is_list and all(is_index):
            settings.set_factored_rows(_arrays.indices(items, name))
            continue
        for item in items:
            if item is not None and not (name.endswith("limit") and item == math.inf):
                settings.set(name, _as_text(item))
    return settings
