"""Decides whether the relaxation of an integer model has answered it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rowfold._problem import Problem
from rowfold._results import Result

# How far rounding may move a value, a row or the objective: the customary tolerance of integer
# solvers. Rows count too, since a huge coefficient turns a tiny fraction into a whole unit.
_ROUNDING = 1e-6


class IntegerModelError(ValueError):
    """The model has integer variables, and its relaxation does not settle it."""


def require_integral(
    problem: Problem, result: Result, integers: ArrayLike, name_of: Callable[[int], str] = str
) -> None:
    """Rounds the values of the integer columns in `result`, or raises IntegerModelError.

    An infeasible relaxation proves the model infeasible, and a stop at no feasible point claims
    nothing, so both pass.
    """
    columns = np.asarray(integers, dtype=np.intp)
    if columns.size == 0:
        return
    refusal = "rowfold solves no integer programs, and the relaxation of this one"
    if result.status == "unbounded":
        raise IntegerModelError(f"{refusal} is unbounded")
    if result.status == "infeasible" or not result.feasible:
        return
    values = result.values[columns]
    moves = np.round(values) - values
    reach = np.maximum(1.0, np.abs(problem.costs()[columns]) / max(1.0, abs(result.objective or 0)))
    if problem.row_count() > 0:
        reach = np.maximum(reach, abs(problem.matrix()[:, columns]).max(axis=0).toarray().ravel())
    effects = np.abs(moves) * reach
    worst = int(np.argmax(effects))
    if effects[worst] > _ROUNDING:
        name = name_of(int(columns[worst]))
        raise IntegerModelError(f"{refusal} gives the variable {name} the value {values[worst]}")
    result.values[columns] = np.round(values) + 0.0
