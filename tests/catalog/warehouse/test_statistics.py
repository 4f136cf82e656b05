"""The tests of significance, against SciPy and against counting."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from boundbook.catalog.warehouse.compare.statistics import holm, signed_rank_p


@given(st.lists(st.integers(-4, 4), max_size=9))
def test_with_ties_and_zeros_p_is_the_share_of_signs_as_extreme(differences):
    values = np.array([each for each in differences if each])
    ranks = stats.rankdata(np.abs(values))
    signs = itertools.product((-1, 1), repeat=len(values))
    extreme = [abs(ranks @ each) >= abs(ranks @ np.sign(values)) for each in signs]
    assert signed_rank_p(differences) == pytest.approx(np.mean(extreme))


@pytest.mark.parametrize(("size", "method"), [(30, "exact"), (200, "exact"), (900, "asymptotic")])
def test_p_agrees_with_scipy(size, method):
    differences = np.random.default_rng(size).normal(0.15, 1, size)
    if method == "asymptotic":
        differences = differences.round(1)
    expected = stats.wilcoxon(differences, method=method).pvalue
    assert signed_rank_p(differences) == pytest.approx(expected, rel=1e-6)


def test_holm_multiplies_by_the_tests_left_and_keeps_the_order():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]
