"""Without memory, Sk's approximations and misprinted exponents must all become exact."""

import numpy as np
import pytest

from fracdengue.analysis.global_sensitivity import latin_hypercube, prcc
from fracdengue.models.problem import Problem
from fracdengue.papers.sk import stability
from fracdengue.papers.sk.printed import with_r0
from fracdengue.papers.sk.sensitivity import Correlations, monotone
from fracdengue.studies.assumptions import Scenario

MEMORY = Problem.of("sk")
NO_MEMORY = MEMORY.changed({"alpha": 1, "beta": 1, "p": 1})
RANGES = {"x": (0, 1), "y": (0, 1), "z": (0, 1)}


def agrees(claim):
    return claim.published == pytest.approx(claim.computed, rel=1e-5)


@pytest.mark.parametrize(("problem", "exact"), [(NO_MEMORY, True), (MEMORY, False)])
def test_the_theorem_and_the_cubic_are_exact_only_without_memory(problem, exact):
    scenario = Scenario(problem, {"horizon": 52, "infected_scale": 1})
    claims = stability.theorem_claim(scenario) | stability.endemic_claims(with_r0(problem, 2))
    for name in ("theorem-2-1", "characteristic-equation", "routh-hurwitz.B1", "routh-hurwitz.C1"):
        assert agrees(claims[f"sk.{name}"]) == exact
    assert all(agrees(claims[f"sk.endemic.{name}"]) for name in ("S_h", "I_h", "I_v"))


def test_the_disease_free_lyapunov_function_fails_above_the_threshold():
    above = with_r0(MEMORY, 5)
    assert stability.lyapunov_claims(MEMORY, above, 20, 0)["sk.dfe.lyapunov"].computed
    assert not stability.lyapunov_claims(above, above, 20, 0)["sk.dfe.lyapunov"].computed


def test_an_effect_needs_significance_and_its_sign():
    design = latin_hypercube(RANGES, 200, seed=0)
    noise = np.random.default_rng(0).normal(0, 0.3, 200)
    found = Correlations(prcc(design, design["x"] - 3 * design["y"] + noise), 0.001)
    assert [found.effect(name, 1).computed for name in "xyz"] == [True, False, False]
    assert found.leaders(["y"]).computed and not found.leaders(["x"]).computed


def test_a_turning_response_is_named():
    found = monotone(RANGES, lambda design: 1 + design["x"] + (design["y"] - 0.5) ** 2)
    assert not found.computed and "turns with y." in found.note
