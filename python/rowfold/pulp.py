"""rowfold for PuLP: problem.solve(ROWFOLD())."""

import math
from typing import Any

import numpy as np
import pulp
import scipy.sparse

from rowfold._integers import IntegerModelError, require_integral
from rowfold._problem import Problem
from rowfold._results import Result

__all__ = ["ROWFOLD"]


class _IntegerError(IntegerModelError, pulp.PulpSolverError):  # type: ignore[misc]
    """Both what rowfold documents and what users of PuLP catch."""


def _or_else(bound: float | None, default: float) -> float:
    return default if bound is None else bound


def _problem_of(model: Any, variables: list[Any], constraints: list[Any]) -> Problem:
    column_of = {variable.name: column for column, variable in enumerate(variables)}
    if len(column_of) < len(variables):
        raise pulp.PulpSolverError("two variables have the same name")
    costs = np.zeros(len(variables))
    for variable, cost in model.objective.items():
        costs[column_of[variable.name]] += cost
    starts, columns, values = [0], [], []
    for constraint in constraints:
        for variable, value in constraint.items():
            columns.append(column_of[variable.name])
            values.append(value)
        starts.append(len(columns))
    shape = (len(constraints), len(variables))
    problem = Problem.from_arrays(
        costs,
        scipy.sparse.csr_array((values, columns, starts), shape=shape, dtype=float),
        [_or_else(constraint.getLb(), -math.inf) for constraint in constraints],
        [_or_else(constraint.getUb(), math.inf) for constraint in constraints],
        [_or_else(variable.lowBound, -math.inf) for variable in variables],
        [_or_else(variable.upBound, math.inf) for variable in variables],
        sense="maximize" if model.sense == pulp.LpMaximize else "minimize",
    )
    problem.set_objective_constant(model.objective.constant)
    return problem


def _statuses(result: Result) -> tuple[int, int]:
    """Of the problem and of the solution."""
    if result.success:
        return pulp.LpStatusOptimal, pulp.LpSolutionOptimal
    if result.status == "infeasible":
        return pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible
    if result.status == "unbounded":
        return pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded
    found = pulp.LpSolutionIntegerFeasible if result.feasible else pulp.LpSolutionNoSolutionFound
    return pulp.LpStatusNotSolved, found


class ROWFOLD(pulp.LpSolver):  # type: ignore[misc]
    """`mip=False` asks for the relaxation. Further arguments are rowfold's options."""

    name = "ROWFOLD"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: object
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> "ROWFOLD":
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        if lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("rowfold takes no SOS constraints")
        variables = lp.variables()
        # Before release 3.3, PuLP kept the constraints in a dictionary.
        held = lp.constraints
        constraints = list(held() if callable(held) else held.values())
        problem = _problem_of(lp, variables, constraints)
        options = {"time_limit": self.timeLimit, **self.optionsDict}
        result = problem.solve(log=bool(self.msg), **options)
        integers = [k for k, v in enumerate(variables) if self.mip and v.cat == pulp.LpInteger]
        try:
            require_integral(problem, result, integers, lambda column: variables[column].name)
        except IntegerModelError as error:
            raise _IntegerError(f"{error}; mip=False asks for the relaxation") from None

        for column, variable in enumerate(variables):
            variable.varValue = float(result.values[column])
            variable.dj = float(result.reduced_costs[column])
        for row, constraint in enumerate(constraints):
            constraint.pi = float(result.duals[row])
            # The right-hand side less the activity, as PuLP reads it from CBC.
            constraint.slack = float(-constraint.constant - result.activities[row])
        status, solution_status = _statuses(result)
        lp.solverModel = problem
        lp.assignStatus(status, solution_status)
        return status
