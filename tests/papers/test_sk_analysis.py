"""Sk's stability and sensitivity. Each misprint must pass once it is mended."""

import numpy as np
import pytest

from fracdengue.analysis.global_sensitivity import latin_hypercube, prcc
from fracdengue.papers.sk import printed, stability
from fracdengue.papers.sk.printed import with_r0
from fracdengue.papers.sk.sensitivity import Correlations, monotone, recovery
from fracdengue.studies.printed_tables import printed_table
from fracdengue.studies.quantities import Quantities
from tests.configured import configured

PAPER = configured().papers["sk"]
MEMORY = PAPER.scenario()
NO_MEMORY = MEMORY.changed({"alpha": 1, "beta": 1, "p": 1})
RANGES = {"x": (0, 1), "y": (0, 1), "z": (0, 1)}


@pytest.mark.parametrize(("scenario", "exact"), [(NO_MEMORY, True), (MEMORY, False)])
def test_the_theorem_and_the_cubic_are_exact_only_without_memory(scenario, exact):
    found = stability.theorem_claims(scenario) | stability.endemic_claims(with_r0(scenario, 2))
    for claim in (found["sk.theorem-2-1"], found["sk.characteristic-equation"]):
        assert (claim.published == pytest.approx(claim.computed, rel=1e-5)) == exact
    assert (found["sk.theorem-2-1.any-function"].computed < 1e-6) == exact


@pytest.mark.parametrize("name", ["A1", "B1", "C1"])
def test_the_cubics_coefficients_are_right_when_the_two_orders_are_equal(name):
    claim = PAPER.claims[f"sk.routh-hurwitz.{name}"]
    value = Quantities(MEMORY.changed({**claim.parameters, "alpha": 0.9918}))
    assert value(claim.formula) == pytest.approx(value(claim.measure), rel=1e-8)


def test_the_expansion_is_off_by_one_term():
    claim = PAPER.claims["sk.routh-hurwitz.expansion"]
    value = Quantities(MEMORY.changed(claim.parameters))
    excess = value(claim.formula) - value(claim.measure)
    assert excess == pytest.approx(value("endemic(mu_h * out_S**2)"), rel=1e-6)


def test_the_characteristic_matrix_passes_once_mended(monkeypatch):
    as_printed, sample = printed.characteristic_matrix, [with_r0(MEMORY, 2), with_r0(MEMORY, 4)]

    def mended(values, root):
        matrix = as_printed(values, root)
        matrix[[0, 1, 1], [2, 0, 2]] /= values["N_h"]
        matrix[1, 1] = 1 / matrix[1, 1]
        return matrix

    assert not stability.proposition_claims(sample)["sk.characteristic-matrix"].computed
    monkeypatch.setattr(printed, "characteristic_matrix", mended)
    assert stability.proposition_claims(sample)["sk.characteristic-matrix"].computed


def test_the_threshold_theorems_are_judged_with_the_printed_r0():
    wrong = PAPER.model_copy(update={"formulas": PAPER.formulas | {"R0": "beta_vh"}}).scenario()
    assert stability.proposition_claims([with_r0(MEMORY, 2)])["sk.dfe.local"].computed
    assert not stability.proposition_claims([with_r0(wrong, 2)])["sk.dfe.local"].computed


def test_the_tempered_derivative_of_a_cycle_has_its_closed_form():
    order, rate, time, w = 0.7, 0.15, 1000.0, 2 * np.pi / 52
    exact = rate**order + ((rate + 1j * w) ** order * np.exp(1j * w * time)).imag
    assert stability.tempered_derivative_of_a_cycle(order, rate, time) == pytest.approx(exact)


def test_the_disease_free_lyapunov_function_fails_above_the_threshold():
    above = with_r0(MEMORY, 5)
    assert stability.lyapunov_claims(MEMORY, above, 20)["sk.dfe.lyapunov"].computed
    assert not stability.lyapunov_claims(above, above, 20)["sk.dfe.lyapunov"].computed


def test_an_effect_needs_its_sign_or_its_size_and_a_doubtful_one_is_inconclusive():
    design = latin_hypercube(RANGES, 400, seed=0)
    noise = np.random.default_rng(0).normal(0, 0.3, 400)
    found = Correlations(prcc(design, design["x"] - 3 * design["y"] + noise), 0.001)
    assert [found.effect(name, 1).computed for name in "xyz"] == [True, False, False]
    assert [found.effect(name, None, 0.85).computed for name in "xyz"] == [False, True, False]
    assert found.effect("x", None, found.checked.table["prcc"]["x"] - 0.01).inconclusive
    assert found.leaders(["y"]).computed and not found.leaders(["x"]).computed


def test_a_turning_response_is_named():
    found = monotone(RANGES, lambda design: 1 + design["x"] + (design["y"] - 0.5) ** 2)
    assert not found.computed and "turns with y." in found.note


def test_recovery_near_order_one_is_exponential():
    assert "and 1.01 and a median of 0.671 and 0.693" in recovery(MEMORY).note  # log 2


def test_the_models_defaults_are_those_of_tables_1_and_2():
    defaults = MEMORY.problem.model.parameters
    for name, row in (printed_table("sk", "table1") | printed_table("sk", "table2")).items():
        if name in defaults and row["value"] is None:
            assert row["low"] <= defaults[name] <= row["high"]
        elif name in defaults:
            assert defaults[name] == row["value"]
