"""These tests need the package: pip install . --requirement tests/python/requirements.txt"""

from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import rowfold


@pytest.fixture
def root() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def workshop() -> rowfold.Problem:
    """Its optimum is 2800 at (40, 20), with the duals (10, 10)."""
    matrix = [[1, 4], [2, 4]]
    return rowfold.Problem.from_arrays([30, 80], matrix, row_upper=[120, 160], sense="maximize")


@pytest.fixture
def slow() -> rowfold.Problem:
    """Has no structure, and takes thousands of dense pivots."""
    random = np.random.default_rng(1)
    matrix = scipy.sparse.random_array((4000, 8000), density=0.004, rng=random)
    return rowfold.Problem.from_arrays(random.uniform(1, 2, 8000), matrix, row_lower=1.0)
