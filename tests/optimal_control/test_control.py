import json

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from fracdengue import Caputo, Control, Flow, InputError, Model, SolverError, control, simulate

# x' = -u with the cost x^2 + u^2, whose optimum is known in closed form.
REGULATOR = Model(
    name="regulator",
    operator=Caputo("order"),
    humans={"x": 1.0},
    infected=["x"],
    parameters={"order": 1.0, "u": 0.0, "growth": 0.0},
    definitions={"effort": "u**2"},
    flows=[Flow("x", None, "u"), Flow(None, "x", "growth * x**2")],
    control=Control(bounds={"u": (0, 5)}, cost="x**2 + effort"),
)


@pytest.mark.parametrize("case", [0, 1])
def test_the_command_meets_the_reference(command, reference, case):
    known = reference["control"][case]
    options = [f"--{kind}={k}={v}" for kind in ("set", "init") for k, v in known[kind].items()]
    done = command("control", known["model"], "--until", known["until"], *options, "--json")
    result = json.loads(done.stdout)
    assert result["objective"] == pytest.approx(known["objective"], rel=2e-5)
    assert result["converged"] and not done.stderr


def test_a_declared_model_reaches_its_closed_form_optimum():
    result = control(REGULATOR, 2)
    t = np.array(result["t"])
    assert result["objective"] == pytest.approx(np.tanh(2), rel=1e-7)
    assert result["controls"]["u"] == pytest.approx(np.sinh(2 - t) / np.cosh(2), abs=3e-4)
    assert result["spending"] == pytest.approx((np.sinh(4) / 4 - 1) / np.cosh(2) ** 2, rel=1e-3)
    # A constant u costs 2 - 4 u + 14 u^2 / 3.
    assert result["best_constant"]["mean_controls"]["u"] == pytest.approx(3 / 7, rel=1e-4)
    assert result["baseline"]["objective"] == pytest.approx(2)


def test_the_best_constant_is_that_of_a_search_with_the_accurate_solver():
    def cost(rate):
        run = simulate("hanif", 30, every=0.05, parameters={"nu_h": rate})
        return np.trapezoid(run["I_h"], run["t"]) + 15 * rate**2

    searched = minimize_scalar(cost, bounds=(0, 1))
    found = control("hanif", 30)["best_constant"]
    assert found["mean_controls"]["nu_h"] == pytest.approx(searched.x, abs=1e-4)
    assert found["objective"] == pytest.approx(searched.fun, rel=1e-5)


def test_bounds_bind_and_equal_bounds_hold_a_control():
    free, bound = control("hanif", 50), control("hanif", 50, bounds={"nu_h": (0.1, 0.2)})
    rates = bound["controls"]["nu_h"]
    assert (min(rates), max(rates)) == pytest.approx((0.1, 0.2))
    assert bound["converged"] and bound["objective"] > free["objective"]
    held = control("hanif", 50, bounds={"nu_h": (0.03, 0.03)})
    assert held["objective"] == pytest.approx(held["baseline"]["objective"])


def test_another_parameter_may_be_a_formula():
    formula = control(REGULATOR, 1, parameters={"growth": "0.1 * t"})
    table = control(REGULATOR, 1, parameters={"growth": ([0, 1], [0, 0.1])})
    assert formula["objective"] == pytest.approx(table["objective"])
    assert formula["objective"] > np.tanh(1) + 1e-3


def test_an_optimiser_that_stops_short_says_so(monkeypatch, capsys):
    monkeypatch.setattr("fracdengue.optimal_control.optimum.MAX_ITERATIONS", 1)
    monkeypatch.setattr("fracdengue.optimal_control.optimum.ROUNDS", 1)
    assert not control("hanif", 50)["converged"]
    assert "did not converge" in capsys.readouterr().err


def test_a_solution_that_blows_up_is_an_error():
    with pytest.raises(SolverError, match="blows up"):
        control(REGULATOR, 5, parameters={"growth": 10})


def test_a_control_that_takes_a_state_below_zero_is_solved_and_flagged(capsys):
    result = control(REGULATOR, 2, bounds={"u": (1, 1)})
    assert result["objective"] == pytest.approx(2 / 3 + 2)
    assert result["negative_states"] == ["x"]
    assert "x below zero" in capsys.readouterr().err


def test_sks_weights_drive_both_mosquito_controls_to_their_bounds():
    result = control("sk", 52)
    assert result["converged"]
    assert result["mean_controls"]["zeta"] == pytest.approx(1)
    assert np.interp(20, result["t"], result["controls"]["kappa"]) == pytest.approx(1)
    assert {"I_h", "incidence"} <= set(result["negative_states"])


def test_a_small_term_is_optimised_beside_one_a_million_times_larger():
    """Protection cannot change the number of mosquitoes, so their weight must not change it."""
    held = {"zeta": (1, 1), "kappa": (0, 0)}
    alone = control("sk", 52, parameters={"A_1": 0}, bounds=held)
    beside = control("sk", 52, bounds={"kappa": (0, 0)})
    assert beside["controls"]["psi"] == pytest.approx(alone["controls"]["psi"], abs=5e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "ahman"}, "ahman declares no controls"),
        ({"parameters": {"kappa_2": -1}}, "kappa_2 is -1, but it is a weight"),
        ({"parameters": {"nu_h": "t"}}, "nu_h is a control"),
        ({"bounds": {"nu_h": (1, 0)}}, "bounds of nu_h are crossed"),
        ({"bounds": {"nu_h": (-1, 1)}}, "0 or more"),
        ({"bounds": {"nu_h": (0, float("nan"))}}, "finite"),
        ({"bounds": {"nu_h": 1}}, r"Give \(low, high\)"),
        ({"bounds": {"nu": (0, 1)}}, "Did you mean 'nu_h'"),
        ({"until": 0}, "above 0"),
        ({"plot": "policy.gif"}, "End the name in"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        control(**{"model": "hanif", "until": 10, **arguments})


def test_the_summary_and_the_plot_of_the_command(command, tmp_path):
    done = command("control", "sk", "--until", 10, "--plot", tmp_path / "policy.svg")
    assert "Converged after" in done.stdout
    assert "The optimal row rests on negative I_h" in done.stdout
    assert (tmp_path / "policy.svg").stat().st_size


def test_the_command_refuses_an_unreadable_bound(command):
    done = command("control", "hanif", "--until", 10, "--bound", "nu_h=1")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "Error: Cannot read --bound nu_h=1. Write it as --bound nu_h=LOW:HIGH.\n"
