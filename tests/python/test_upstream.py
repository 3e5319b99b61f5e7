"""The tests that SciPy, scikit-learn and CVXPY ship, pointed at rowfold."""

import pytest
import scipy.optimize
from cvxpy.tests import solver_test_helpers as cvxpy_tests
from scipy.optimize.tests import test_linprog as scipy_tests
from sklearn.utils.estimator_checks import parametrize_with_checks

import rowfold
from rowfold.cvxpy import ROWFOLD
from rowfold.sklearn import QuantileRegressor

# The tests that may fail: the error that each ends with, and why.
INTEGERS = (rowfold.IntegerModelError, "the model has integers")
EXCUSES = {
    "TestIntegers": INTEGERS,
    "test_scipy[bug_17380]": INTEGERS,
    "test_cvxpy[mi_lp_2]": INTEGERS,
    "test_cvxpy[mi_lp_3]": INTEGERS,
    "test_cvxpy[mi_lp_5]": INTEGERS,
    "test_integrality_without_highs": (pytest.fail.Exception, "integers are refused, not relaxed"),
    "test_crossover": (AssertionError, "it expects the iterations of a crossover"),
    "test_maxiter": (AssertionError, "the optimum is reached within the limit that stops HiGHS"),
    "test_scipy[highs_status_message]": (AssertionError, "it expects HiGHS's words"),
    "test_scipy[unknown_solvers_and_options]": (pytest.fail.Exception, "it expects HiGHS's words"),
}


@pytest.fixture(autouse=True)
def point_at_rowfold(monkeypatch, request):
    monkeypatch.setattr(scipy_tests, "linprog", rowfold.linprog)
    monkeypatch.setattr(scipy.optimize, "linprog", rowfold.linprog)
    for name in request.node.nodeid.split("::"):
        if name in EXCUSES:
            error, reason = EXCUSES[name]
            request.applymarker(pytest.mark.xfail(raises=error, reason=reason))


class TestDefault(scipy_tests.LinprogHiGHSTests):  # type: ignore[misc]
    method = "highs"
    options: dict[str, object] = {}


class TestDual(scipy_tests.TestLinprogHiGHSSimplexDual):  # type: ignore[misc]
    pass


class TestInterior(scipy_tests.TestLinprogHiGHSIPM):  # type: ignore[misc]
    pass


class TestIntegers(scipy_tests.TestLinprogHiGHSMIP):  # type: ignore[misc]
    pass


@pytest.mark.parametrize(
    "name", ["unknown_solvers_and_options", "choose_solver", "highs_status_message", "bug_17380"]
)
def test_scipy(name):
    getattr(scipy_tests, f"test_{name}")()


@parametrize_with_checks([QuantileRegressor()])
def test_sklearn(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    "name", [name[5:] for name in vars(cvxpy_tests.StandardTestLPs) if name.startswith("test_")]
)
def test_cvxpy(name):
    if name == "lp_7":  # CVXPY's own wrapper runs it only where the solver SDPA is installed.
        case = cvxpy_tests.lp_7()
        case.solve(ROWFOLD())
        case.verify_objective(places=4)
    else:
        getattr(cvxpy_tests.StandardTestLPs, f"test_{name}")(solver=ROWFOLD())
