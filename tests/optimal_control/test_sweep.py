from dataclasses import replace

import numpy as np
import pytest

from fracdengue.models.catalogue import load_model, with_operator
from fracdengue.models.problem import Problem
from fracdengue.optimal_control.comparison import Comparison
from fracdengue.optimal_control.formulation import ControlProblem
from fracdengue.optimal_control.optimum import optimise
from fracdengue.optimal_control.sweep import Conditions, Method
from fracdengue.papers.hanif.control import printed as hanif
from fracdengue.papers.sk import printed as sk

HANIF = Conditions(load_model("hanif"), hanif.ADJOINTS, hanif.CONTROLS)
SK = Conditions(load_model("sk"), sk.ADJOINTS, sk.CONTROLS)
METHOD = Method(step=0.05, tolerance=1e-5, max_iterations=100)


@pytest.mark.parametrize("case", [0, 1])
def test_hanifs_sweep_reaches_the_reference_optimum(reference, case):
    known = reference["control"][case]
    task = ControlProblem.of(Problem.of("hanif", known["set"], known["init"]), known["until"])
    one = Comparison(optimise(task), HANIF, METHOD)
    assert not one.shortfalls
    assert one.published.objective == pytest.approx(known["objective"], rel=2e-5)
    assert one.swept.costs[-1] == pytest.approx(known["objective"], rel=2e-3)


def test_the_sweep_and_the_gradient_method_agree_under_caputo():
    problem = Problem.of(with_operator(HANIF.model, "caputo"), {"rho": 0.7})
    one = Comparison(optimise(ControlProblem.of(problem, 20)), HANIF, METHOD)
    assert 0 < one.saving_missed < 1e-3


def test_sks_adjoint_is_exact_without_memory_and_only_then():
    def missed(**orders):
        problem = Problem.of("sk", {"A_1": 0, "B_6": 5000, **orders})
        task = ControlProblem.of(problem, 10).using(["psi"])
        one = Comparison(optimise(task), SK, replace(METHOD, step=0.02, relaxation=0.2))
        assert not one.shortfalls
        return one.saving_missed

    assert 0 < missed(alpha=1, beta=1, p=1) < 1e-4 < missed(alpha=0.3, beta=0.5, p=0.5)


def test_a_sweep_that_does_not_converge_says_so():
    optimum = optimise(ControlProblem.of(Problem.of("hanif"), 20))
    one = Comparison(optimum, HANIF, replace(METHOD, max_iterations=3))
    assert not one.swept.converged
    assert "did not converge in 3 iterations" in one.shortfalls[0]
    assert optimum.residual_of(one.swept.policy) > 1e3 * optimum.minimum.residual


def test_the_printed_conditions_are_checked_against_the_declaration():
    assert list(HANIF.adjoint_errors()) == ["G_1"]
    assert not replace(HANIF, adjoints=hanif.AMENDED).adjoint_errors()
    assert not (HANIF.control_errors() or SK.control_errors() or SK.adjoint_errors())
    assert replace(HANIF, controls={"nu_h": "G_3 * I_h"}).control_errors()


def test_without_a_weight_on_treatment_the_sweep_goes_to_the_bound():
    task = ControlProblem.of(Problem.of("hanif", {"kappa_2": 0}), 5)
    rates = Comparison(optimise(task), HANIF, METHOD).swept.policy.values["nu_h"]
    assert np.allclose(rates[:-1], 1, atol=1e-3)
