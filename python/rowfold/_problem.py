"""A linear program, as in the C++ library."""

from __future__ import annotations

import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from rowfold import _arrays, _native, _sweep
from rowfold._arrays import Indices, MatrixLike, Numbers, Terms, index, indices, numbers
from rowfold._notebook import tabled, watched
from rowfold._options import settings_of
from rowfold._results import (
    Basis,
    Conflict,
    Member,
    Ranges,
    Ranging,
    Result,
    Snapshot,
    with_fractions,
)
from rowfold._sweep import Parameter, Sweep, Variability

Sense: TypeAlias = Literal["minimize", "maximize"]
Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def _print_line(line: str) -> None:
    print(line, file=sys.stderr)


def _listener(log: bool | Callable[[str], object]) -> Callable[[str], object] | None:
    return log if callable(log) else _print_line if log else None


def _bounds(lower: ArrayLike, upper: ArrayLike, count: int) -> tuple[Numbers, Numbers]:
    return numbers(lower, "the lower bounds", count), numbers(upper, "the upper bounds", count)


def _new_bounds(given: ArrayLike, what: str, count: int) -> Numbers:
    """Of new columns, for which the native module takes one number as it is."""
    array = _arrays.real_array(given, what)
    return numbers(array, what, 1 if array.ndim == 0 else count)


def _names(names: Sequence[str]) -> list[str]:
    if isinstance(names, str):
        raise ValueError("the names must be a list, not one string")
    return list(names)


def _pieces(
    where: ArrayLike, breakpoints: ArrayLike, slopes: ArrayLike, first_values: ArrayLike
) -> tuple[Indices, Numbers, Numbers, Numbers]:
    chosen = indices(where, "the indices")
    return (
        chosen,
        _arrays.table(breakpoints, "the breakpoints", len(chosen)),
        _arrays.table(slopes, "the slopes", len(chosen)),
        numbers(first_values, "the first values", len(chosen)),
    )


class Problem:
    """A linear program, with the basis of its last solve. Rows and columns are numbered from 0.

    A wrong argument raises ValueError and changes nothing. A bound of size 1e20 or more is
    infinite. In the calls for many rows or columns, one number stands for all of them.
    """

    def __init__(self) -> None:
        """An empty minimisation."""
        self._native = _native.Problem()

    @staticmethod
    def from_arrays(
        costs: ArrayLike,
        matrix: MatrixLike,
        row_lower: ArrayLike = -math.inf,
        row_upper: ArrayLike = math.inf,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        *,
        sense: Sense = "minimize",
    ) -> Problem:
        """The problem with row_lower <= matrix @ x <= row_upper and lower <= x <= upper."""
        columns = _arrays.sparse(matrix, "the matrix", by_rows=False)
        row_count, count = columns.shape
        problem = Problem()
        problem.set_sense(sense)
        problem._native.add_rows(
            numbers(row_lower, "the rows' lower bounds", row_count),
            numbers(row_upper, "the rows' upper bounds", row_count),
            *_arrays.NO_LINES,
            [],
        )
        costs = numbers(costs, "the costs", count)
        lower = _new_bounds(lower, "the lower bounds", count)
        upper = _new_bounds(upper, "the upper bounds", count)
        problem._native.add_columns(costs, lower, upper, *_arrays.lines(columns), [])
        return problem

    @staticmethod
    def read(path: Path) -> Problem:
        """Reads any format that the command line reads. Raises FileError."""
        problem = Problem()
        problem._native.read(os.fsencode(path))
        return problem

    def write(self, path: Path) -> list[str]:
        """Writes MPS or LP, by the extension. Returns the warnings."""
        return self._native.write(os.fsencode(path))

    def copy(self) -> Problem:
        """A copy keeps the basis."""
        other = Problem()
        other._native.assign(self._native)
        return other

    def __copy__(self) -> Problem:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Problem:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle keeps the model to the last bit, and the basis."""
        return {
            "sense": self.sense(),
            "constant": self.objective_constant(),
            "rows": self.rows_bounds(),
            "row_names": [self.row_name(k) for k in range(self.row_count())],
            "columns": (self.costs(), *self.columns_bounds(), self.matrix()),
            "column_names": [self.column_name(k) for k in range(self.column_count())],
            "row_pieces": self._native.rows_pieces(),
            "column_pieces": self._native.columns_pieces(),
            "annotations": self._native.annotations(),
            "basis": self.basis(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._native = _native.Problem()
        self.set_sense(state["sense"])
        self.set_objective_constant(state["constant"])
        lower, upper = state["rows"]
        self.add_rows(lower, upper, names=state["row_names"])
        costs, lower, upper, matrix = state["columns"]
        self.add_columns(costs, lower, upper, matrix, state["column_names"])
        for pieces in state["row_pieces"]:
            self.set_row_piecewise_cost(*pieces)
        for pieces in state["column_pieces"]:
            self.set_column_piecewise_cost(*pieces)
        self._native.set_annotations(*state["annotations"])
        if state["basis"] is not None:
            self.set_basis(state["basis"])

    def __repr__(self) -> str:
        return f"<rowfold.Problem: {self.row_count()} rows, {self.column_count()} columns>"

    # Building and changing

    def add_column(
        self,
        cost: float = 0.0,
        lower: float = 0.0,
        upper: float = math.inf,
        terms: Terms = (),
        name: str = "",
    ) -> int:
        """Returns the new index. The terms index rows."""
        return self._native.add_column(cost, lower, upper, *_arrays.terms(terms), name)

    def add_row(
        self, lower: float = -math.inf, upper: float = math.inf, terms: Terms = (), name: str = ""
    ) -> int:
        """Returns the new index. The terms index columns."""
        return self._native.add_row(lower, upper, *_arrays.terms(terms), name)

    def add_columns(
        self,
        costs: ArrayLike,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        matrix: MatrixLike | None = None,
        names: Sequence[str] = (),
    ) -> int:
        """Returns the first new index. The matrix has the problem's rows and the new columns."""
        count, lines = None, _arrays.NO_LINES
        if matrix is not None:
            count, lines = _arrays.new_lines(matrix, self.row_count(), by_rows=False)
        costs = numbers(costs, "the costs", count)
        lower, upper = _bounds(lower, upper, len(costs))
        return self._native.add_columns(costs, lower, upper, *lines, _names(names))

    def add_rows(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        matrix: MatrixLike | None = None,
        names: Sequence[str] = (),
    ) -> int:
        """Returns the first new index. The matrix has the new rows and the problem's columns."""
        if matrix is None:
            count = np.broadcast(lower, upper).size
            lines = _arrays.NO_LINES
        else:
            count, lines = _arrays.new_lines(matrix, self.column_count(), by_rows=True)
        lower, upper = _bounds(lower, upper, count)
        return self._native.add_rows(lower, upper, *lines, _names(names))

    def delete_columns(self, columns: ArrayLike) -> None:
        """The others keep their order, their names and their places in the basis."""
        self._native.delete_columns(indices(columns, "the columns"))

    def delete_rows(self, rows: ArrayLike) -> None:
        self._native.delete_rows(indices(rows, "the rows"))

    def set_sense(self, sense: Sense) -> None:
        """Set the sense before any piecewise cost, whose shape depends on it."""
        if sense not in ("minimize", "maximize"):
            raise ValueError(f"the sense must be 'minimize' or 'maximize', not {sense!r}")
        self._native.set_maximize(sense == "maximize")

    def set_objective_constant(self, constant: float) -> None:
        self._native.set_objective_constant(constant)

    def set_cost(self, column: int, cost: float) -> None:
        self._native.set_cost(index(column), cost)

    def set_column_bounds(self, column: int, lower: float, upper: float) -> None:
        self._native.set_column_bounds(index(column), lower, upper)

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self._native.set_row_bounds(index(row), lower, upper)

    def set_right_hand_side(self, row: int, value: float) -> None:
        """Moves the one finite bound of an inequality, or both bounds of an equation."""
        self._native.set_right_hand_side(index(row), value)

    def set_coefficient(self, row: int, column: int, value: float) -> None:
        """Zero removes the entry."""
        self._native.set_coefficient(index(row), index(column), value)

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        chosen = indices(columns, "the columns")
        self._native.set_costs(chosen, numbers(costs, "the costs", len(chosen)))

    def set_columns_bounds(self, columns: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        chosen = indices(columns, "the columns")
        self._native.set_columns_bounds(chosen, *_bounds(lower, upper, len(chosen)))

    def set_rows_bounds(self, rows: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        chosen = indices(rows, "the rows")
        self._native.set_rows_bounds(chosen, *_bounds(lower, upper, len(chosen)))

    def set_column_piecewise_cost(
        self, column: int, breakpoints: ArrayLike, slopes: ArrayLike, first_value: float = 0.0
    ) -> None:
        """A cost on the column's value, beside its linear cost; two empty lists remove it.

        There is one slope more than there are breakpoints. `first_value` is the cost at the first
        breakpoint.
        """
        self.set_columns_piecewise_costs([column], breakpoints, slopes, first_value)

    def set_row_piecewise_cost(
        self, row: int, breakpoints: ArrayLike, slopes: ArrayLike, first_value: float = 0.0
    ) -> None:
        """The same on a row's activity."""
        self.set_rows_piecewise_costs([row], breakpoints, slopes, first_value)

    def set_columns_piecewise_costs(
        self,
        columns: ArrayLike,
        breakpoints: ArrayLike,
        slopes: ArrayLike,
        first_values: ArrayLike = 0.0,
    ) -> None:
        """`breakpoints` and `slopes` have one row for each column, or one for all."""
        pieces = _pieces(columns, breakpoints, slopes, first_values)
        self._native.set_columns_piecewise_costs(*pieces)

    def set_rows_piecewise_costs(
        self,
        rows: ArrayLike,
        breakpoints: ArrayLike,
        slopes: ArrayLike,
        first_values: ArrayLike = 0.0,
    ) -> None:
        self._native.set_rows_piecewise_costs(*_pieces(rows, breakpoints, slopes, first_values))

    # Reading back. Arrays are copies.

    def column_count(self) -> int:
        return self._native.column_count()

    def row_count(self) -> int:
        return self._native.row_count()

    def nonzero_count(self) -> int:
        return self._native.nonzero_count()

    def sense(self) -> Sense:
        return "maximize" if self._native.maximizes() else "minimize"

    def objective_constant(self) -> float:
        return self._native.objective_constant()

    def coefficient(self, row: int, column: int) -> float:
        return self._native.coefficient(index(row), index(column))

    def cost(self, column: int) -> float:
        return self._native.cost(index(column))

    def column_lower(self, column: int) -> float:
        return self._native.column_lower(index(column))

    def column_upper(self, column: int) -> float:
        return self._native.column_upper(index(column))

    def row_lower(self, row: int) -> float:
        return self._native.row_lower(index(row))

    def row_upper(self, row: int) -> float:
        return self._native.row_upper(index(row))

    def column_name(self, column: int) -> str:
        return self._native.column_name(index(column))

    def row_name(self, row: int) -> str:
        return self._native.row_name(index(row))

    def find_column(self, name: str) -> int | None:
        found = self._native.find_column(name)
        return None if found < 0 else found

    def find_row(self, name: str) -> int | None:
        found = self._native.find_row(name)
        return None if found < 0 else found

    def costs(self) -> Numbers:
        return self._native.costs()

    def columns_bounds(self) -> tuple[Numbers, Numbers]:
        return self._native.columns_lower(), self._native.columns_upper()

    def rows_bounds(self) -> tuple[Numbers, Numbers]:
        return self._native.rows_lower(), self._native.rows_upper()

    def matrix(self) -> scipy.sparse.csc_array:
        shape = (self.row_count(), self.column_count())
        return scipy.sparse.csc_array(self._native.matrix(), shape=shape)

    # Solving

    def solve(
        self,
        *,
        warm_start: bool = True,
        log: bool | Callable[[str], object] = False,
        verbose: bool = False,
        progress: Callable[[Snapshot], bool | None] | None = None,
        **options: object,
    ) -> Result:
        """Solves from the last basis, without the GIL. Infeasibility is a result, not an error.

        `options` are those of the command line, such as time_limit=60 or pricing="devex". `log`
        is True for standard error, or a function that gets each line; `verbose` adds details.
        `progress` is called every few pivots, and stops the solve by returning False.
        With exact=True the numbers that prove the status are Fractions.
        """
        settings = settings_of(options)
        settings.warm_start = bool(warm_start)
        settings.verbose = bool(verbose)
        on_log = _listener(log if callable(log) else log or verbose)
        on_progress = None if progress is None else lambda *now: progress(Snapshot(*now))
        result = Result(*watched(on_log, lambda to: self._native.solve(settings, to, on_progress)))
        is_exact = options.get("exact") in (True, "on")
        return tabled(
            self, with_fractions(result, self._native.fractions()) if is_exact else result
        )

    def sweep(
        self,
        vary: Parameter | Mapping[Parameter, ArrayLike],
        between: tuple[float, float] | None = None,
        *,
        values: Iterable[int | str] = (),
        duals: Iterable[int | str] = (),
        log: bool | Callable[[str], object] = False,
        **options: object,
    ) -> Sweep:
        """Solves copies of the problem for many values of some of its numbers.

        A parameter is a text such as "side:wood", or a pair such as ("cost", 3). Its kind is cost,
        lower, upper or fixed for a column, and side, row-lower or row-upper for a row. One
        parameter is solved at each breakpoint `between` two values. A mapping or a data frame
        gives each of its parameters one value for each case. `values` and `duals` are the columns
        and rows to report, by index or name. `log` and the options are those of `solve`.
        """
        keys, cases = _sweep.cases_of(vary, between)
        parameters = [self._parameter(key) for key in keys]
        columns, rows = self._places(values, is_row=False), self._places(duals, is_row=True)
        kinds, where = (indices([p[k] for p in parameters], "the parameters") for k in (0, 1))
        settings, plan = (
            settings_of(options),
            (kinds, where, cases, between is not None, columns, rows),
        )
        found = watched(_listener(log), lambda to: self._native.sweep(settings, to, *plan))
        names = [key if isinstance(key, str) else f"{key[0]}:{key[1]}" for key in keys]
        shown = [*map(self.column_name, columns)], [*map(self.row_name, rows)]
        return tabled(self, _sweep.sweep_of(found, names, *shown))

    def variability(
        self,
        columns: Iterable[int | str] | None = None,
        within: float = 0.0,
        *,
        log: bool | Callable[[str], object] = False,
        **options: object,
    ) -> Variability:
        """The least and the most of these columns, or of all, near the optimum.

        The objective may be worse than the optimum by `within` times its size.
        """
        chosen = self._places(
            range(self.column_count()) if columns is None else columns, is_row=False
        )
        settings = settings_of(options)
        found = watched(
            _listener(log), lambda to: self._native.variability(settings, to, chosen, within)
        )
        return tabled(self, Variability(*found), chosen)

    def _places(self, items: Iterable[int | str], *, is_row: bool) -> Indices:
        find = self.find_row if is_row else self.find_column
        places = []
        for item in [items] if isinstance(items, str) else items:
            places.append(find(item) if isinstance(item, str) else index(item))
            if places[-1] is None:
                raise ValueError(f"there is no {'row' if is_row else 'column'} named {item!r}")
        return indices(np.array(places, np.int64), "the indices")

    def _parameter(self, key: Parameter) -> tuple[int, int]:
        if isinstance(key, str):
            return self._native.parameter(key)
        kind, where = key
        if kind not in _sweep.KINDS:
            raise ValueError(
                f"a parameter's kind is one of {', '.join(_sweep.KINDS)}, not {kind!r}"
            )
        (place,) = self._places([where], is_row=kind == "side" or kind.startswith("row"))
        return _sweep.KINDS.index(kind), place

    def interrupt(self) -> None:
        """Stops the call that is under way. Only this may be called from another thread."""
        self._native.interrupt()

    def basis(self) -> Basis | None:
        """Where the next solve starts; None at first, and after a solve without crossover."""
        parts = self._native.basis()
        return None if parts is None else Basis(*parts)

    def set_basis(self, basis: Basis) -> None:
        """It may be singular or have a wrong number of basics: the solver repairs it."""
        self._native.set_basis(
            indices(basis.columns, "the columns' places"),
            indices(basis.rows, "the rows' places"),
            numbers(basis.values, "the values"),
            numbers(basis.activities, "the activities"),
        )

    def read_basis(self, path: Path) -> list[str]:
        """Reads an MPS basis file. Returns the warnings."""
        return self._native.read_basis(os.fsencode(path))

    def write_basis(self, path: Path) -> None:
        self._native.write_basis(os.fsencode(path))

    # The last solve, until the problem changes

    def ranging(self, *, time_limit: float | None = None) -> Ranging:
        """Needs the status "optimal"."""
        costs, sides = self._native.ranging(settings_of({"time_limit": time_limit}))
        return tabled(self, Ranging(Ranges(*costs), Ranges(*sides)))

    def conflict(self, *, time_limit: float | None = None) -> Conflict:
        """Needs the status "infeasible"."""
        rows, columns, irreducible = self._native.conflict(settings_of({"time_limit": time_limit}))
        members = [Member(*m) for m in rows], [Member(*m) for m in columns]
        return tabled(self, Conflict(*members, irreducible))

    def summary(self) -> dict[str, Any]:
        """What the command line's --json prints."""
        return dict(json.loads(self._native.summary_json()))

    def write_solution(self, path: Path) -> None:
        """What the command line's --solution writes."""
        self._native.write_solution(os.fsencode(path))
