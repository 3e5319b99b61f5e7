"""rowfold for Pyomo: importing this module registers SolverFactory("rowfold")."""

import math
import time
from collections.abc import Iterable
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core import maximize
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn.plugins.standard_form import (
    BoundType,
    LinearStandardFormCompiler,
    StandardFormFormat,
)

from rowfold import __version__
from rowfold._arrays import Numbers
from rowfold._integers import require_integral
from rowfold._problem import Problem
from rowfold._results import Result

__all__ = ["Rowfold"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "within_gap": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
    "unverified": TerminationCondition.error,
}


def _row_bounds(form: Any) -> tuple[Numbers, Numbers]:
    kinds = np.array([row.bound_type for row in form.rows], dtype=int)
    sides = np.array(form.rhs, dtype=float)
    # A range's side is its upper bound; the width is 0 for an equation and else infinite.
    widths = np.array(form.rhs_range, dtype=float)
    is_lower = kinds == BoundType.LOWER
    return np.where(is_lower, sides, sides - widths), np.where(is_lower, math.inf, sides)


def _problem_of(form: Any) -> Problem:
    if len(form.objectives) > 1:
        raise util.IncompatibleModelError("rowfold takes one active objective at most")
    for variable in form.columns:
        if not (variable.is_continuous() or variable.is_integer()):
            raise util.IncompatibleModelError(f"the domain of {variable.name} is no interval")
    bounds = [variable.bounds for variable in form.columns]
    maximizes = form.objectives and form.objectives[0].sense == maximize
    problem = Problem.from_arrays(
        form.c.toarray()[0] if form.objectives else 0.0,
        form.A,
        *_row_bounds(form),
        [-math.inf if lower is None else lower for lower, _ in bounds],
        [math.inf if upper is None else upper for _, upper in bounds],
        sense="maximize" if maximizes else "minimize",
    )
    problem.set_objective_constant(float(sum(form.c_offset)))
    return problem


def _chosen(numbers: Any, wanted: Iterable[Any] | None) -> Any:
    """What the compiler left out has no effect on the objective."""
    if wanted is None:
        return numbers
    return type(numbers)((item, numbers.get(item, 0.0)) for item in wanted)


class _Loader(SolutionLoader):  # type: ignore[misc]
    """Without a feasible point it holds no solution, and without an optimum no prices."""

    def __init__(self, model: Any, form: Any = None, result: Result | None = None) -> None:
        self._pyomo_model = model
        self._form = form
        self._result = result

    def get_number_of_solutions(self) -> int:
        return int(self._result is not None)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result is None:
            raise util.NoSolutionError()
        values = ComponentMap(zip(self._form.columns, self._result.values.tolist(), strict=True))
        if vars_to_load is None:
            return values
        return ComponentMap((v, values.get(v, v.value)) for v in vars_to_load)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result is None or not self._result.success:
            raise util.NoReducedCostsError()
        prices = zip(self._form.columns, self._result.reduced_costs.tolist(), strict=True)
        return _chosen(ComponentMap(prices), vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> Any:
        if self._result is None or not self._result.success:
            raise util.NoDualsError()
        constraints = (row.constraint for row in self._form.rows)
        duals = dict(zip(constraints, self._result.duals.tolist(), strict=True))
        return _chosen(duals, cons_to_load)

    def load_import_suffixes(self) -> None:
        if self._result is not None and self._result.success:
            super().load_import_suffixes()


def _options_of(config: Any) -> dict[str, Any]:
    def log(line: str) -> None:
        for stream in config.tee:
            stream.write(line + "\n")

    options = {"time_limit": config.time_limit, "log": log if config.tee else False}
    if config.threads is not None:
        options["threads"] = config.threads
    return options | dict(config.solver_options.value())


@SolverFactory.register("rowfold", doc="The rowfold linear programming solver")
class Rowfold(SolverBase):  # type: ignore[misc]
    """`options` or `solver_options` are rowfold's options."""

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, __version__.split(".")))

    def solve(self, model: Any, **arguments: Any) -> Any:
        start = time.perf_counter()
        config = self.config(value=arguments, preserve_implicit=True)
        StaleFlagManager.mark_all_as_stale()
        answer = Results()
        answer.solver_name, answer.solver_version = self.name, self.version()
        answer.solver_config = config
        answer.solution_loader = _Loader(model)
        try:
            form = LinearStandardFormCompiler().write(
                model, format=StandardFormFormat.EXTENDED_MIXED_STANDARD_FORM, set_sense=None
            )
        except InfeasibleConstraintException:
            answer.termination_condition = TerminationCondition.provenInfeasible
        else:
            self._solve_form(model, form, answer)
        answer.timing_info.wall_time = time.perf_counter() - start

        is_optimal = answer.solution_status == SolutionStatus.optimal
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            raise util.NoOptimalSolutionError()
        if config.load_solutions and answer.solution_loader.get_number_of_solutions() > 0:
            answer.solution_loader.load_solution()
        return answer

    def _solve_form(self, model: Any, form: Any, answer: Any) -> None:
        problem = _problem_of(form)
        result = problem.solve(**_options_of(answer.solver_config))
        integers = [k for k, variable in enumerate(form.columns) if variable.is_integer()]
        require_integral(problem, result, integers, lambda column: form.columns[column].name)
        answer.termination_condition = _CONDITIONS[result.status]
        answer.extra_info.iterations = result.iterations
        if result.feasible and result.objective is not None:
            answer.solution_status = (
                SolutionStatus.optimal if result.success else SolutionStatus.feasible
            )
            answer.solution_loader = _Loader(model, form, result)
            answer.incumbent_objective = result.objective
        if result.status == "optimal":
            answer.objective_bound = result.objective
