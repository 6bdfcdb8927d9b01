"""Totals, counters and several disease-free states, on models that can be solved by hand."""

import json
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

from fracdengue import InputError, analyze
from fracdengue.analysis.equilibria import equilibria
from fracdengue.analysis.r0 import r0_over
from fracdengue.cli.analysis_summary import summary
from fracdengue.models.problem import Problem

SI, SIR = {"S": 990, "I": 10}, {"S": 990, "I": 10, "R": 0}


def table(result):
    return np.array([list(each["state"].values()) for each in result["equilibria"]], dtype=float)


def verdicts(result):
    return [each["stability"] for each in result["equilibria"]]


def test_closed_sird_has_one_eigenvalue_at_all_round_values(sketch):
    flows = "S => I: b*S*I/1000; I -> R: g*I; I -> D: d*I"
    model = sketch(SIR | {"D": 0}, "I", flows, b=0.5, g=0.1, d=0.01)
    values = product((0.1, 0.2, 0.3, 0.4, 0.5, 1), (0.05, 0.1, 0.2, 0.25), (0.01, 0.02, 0.05, 0.1))
    for b, g, d in values:
        (only,) = equilibria(Problem.of(model, {"b": b, "g": g, "d": d}))
        growth = round(b - g - d, 9)
        assert only.state == pytest.approx({"S": 1000, "I": 0, "R": 0, "D": 0})
        assert only.stability.eigenvalues == pytest.approx([growth])
        assert only.stability.verdict == ["marginal", "unstable", "stable"][int(np.sign(growth))]
    assert analyze(model)["conserved"] == [{"weights": dict.fromkeys("SIRD", 1), "value": 1000}]
    with pytest.raises(InputError, match="no endemic branch"):
        analyze(model, bifurcation="b")


def test_the_dead_only_count(sketch):
    flows = "-> S: 10; S => I: 5e-4*S*I; I -> R: 0.18*I; I -> D: 0.02*I"
    result = analyze(sketch(SIR | {"D": 0}, "I", flows, "S I R", mu=0.01))
    endemic = json.loads(json.dumps(result, allow_nan=False))["equilibria"][1]
    assert (result["counters"], verdicts(result)) == (["D"], ["unstable", "stable"])
    assert endemic["state"] == pytest.approx({"S": 420, "I": 580 / 21, "R": 3480 / 7, "D": None})
    assert endemic["counting"] == pytest.approx({"D": 0.02 * 580 / 21})
    assert "grows" in summary(result)


def test_a_counter_holds_what_it_gains_on_the_way_to_rest(sketch):
    flows = "S => I: S*I; I -> S: I; S -> A: 3*S; S -> B: S"
    assert table(analyze(sketch(SI | {"A": 1, "B": 0}, "I", flows))) == pytest.approx(
        np.array([[0, 0, 751, 250]])
    )


def test_a_counter_may_be_declared_as_infected(sketch):
    flows = "S => I: S*I/2000; I -> S: I/5; => C: S*I/2000"
    result = analyze(sketch(SI | {"C": 0}, "I C", flows))
    assert (result["r0"], table(result)[1, 1]) == pytest.approx((2.5, 600))


@pytest.mark.parametrize("ill", [0, 400, 1000])
def test_each_patch_keeps_its_own_total(sketch, ill):
    flows = "; ".join(
        f"S{i} => I{i}: b*S{i}*({p}*V1/10000 + {1 - p}*V2/1000); I{i} -> S{i}: 0.1*I{i}; "
        f"U{i} => V{i}: b*U{i}*({p}*I1 + {1 - p}*I2)/{size}; -> U{i}: 500"
        for i, p, size in ((1, 0.9, 10000), (2, 0.1, 1000))
    )
    humans = {"S1": 10000, "I1": 0, "S2": 1000 - ill, "I2": ill}
    vectors = {"U1": 5000, "V1": 0, "U2": 5000, "V2": 0}
    model = sketch(humans, "I1 I2 V1 V2", flows, "U1 V1 U2 V2", None, vectors, b=0.055, mu=0.1)
    result = analyze(model)
    assert result["r0"] == pytest.approx(1.18068, abs=5e-6)
    assert verdicts(result) == ["unstable", "stable"]
    assert [total["value"] for total in result["conserved"]] == [10000, 1000]


def test_a_total_may_be_kept_by_flows_that_cancel(sketch):
    flows = "=> I: S*I/2000; S -> : S*I/2000; I -> S: I/5"
    result = analyze(sketch({"S": 600, "I": 400}, "I", flows))
    assert table(result) == pytest.approx(np.array([[1000, 0], [400, 600]]))


@pytest.mark.parametrize(("start", "reached"), [(300, 1000), (100.01, 1000), (99.99, 0)])
def test_r0_belongs_to_the_side_of_an_allee_threshold_on_which_the_start_lies(
    sketch, start, reached
):
    flows = "-> S: 0.1*S*(S/100 - 1)*(1 - S/1000); S => I: S*I/1000; I -> : 0.7*I"
    result = analyze(sketch({"S": start - 10, "I": 10}, "I", flows))
    found = {round(x["state"]["S"]): (x["stability"], x["r0"]) for x in result["equilibria"]}
    assert (table(result)[0, 0], result["r0"]) == pytest.approx((reached, reached / 700))
    assert found == {
        0: ("stable", 0),
        100: ("unstable", pytest.approx(1 / 7)),
        1000: ("unstable", pytest.approx(10 / 7)),
        700: ("stable", None),
    }
    assert "belongs to the first disease-free state" in summary(result)


def test_mosquitoes_with_an_aquatic_stage(sketch):
    flows = (
        "-> S: mu*480000; S => I: 0.3*V*S/480000; I -> R: I/3; U => V: 0.3*I*U/480000; "
        "-> A: 6*(1 - A/1440000)*(U + V); A -> : 0.25*A; A -> U: 0.08*A; U -> : m*U; V -> : m*V"
    )
    humans, vectors = {"S": 479990, "I": 10, "R": 0}, {"A": 1440000, "U": 1440000, "V": 0}
    model = sketch(humans, "I V", flows, "S I R", None, vectors, mu=1 / (71 * 365), m=0.1)
    result = analyze(model, bifurcation="m")
    assert table(result)[:2, 4] == pytest.approx([1072800, 0])
    assert verdicts(result) == ["unstable", "unstable", "stable"]
    assert result["bifurcation"]["threshold"] == pytest.approx(0.23324384, abs=1e-8)
    # They die out beyond m = 16 / 11.
    deaths = np.array([0.1, 1.45, 1.46, 5])
    adults = np.maximum(0.08 * 1440000 * (1 - 11 * deaths / 16) / deaths, 0)
    expected = 0.3 * np.sqrt(adults / 480000 / deaths / (1 / 3 + 1 / (71 * 365)))
    assert r0_over(Problem.of(model), {"m": deaths}) == pytest.approx(expected, rel=1e-9)


def test_an_empty_population_may_divide_a_rate(sketch):
    flows = "S => I: S*V/(U + V); I -> S: I; -> U: 2*(U + V)*exp(-U - V); U => V: U*I/100"
    result = analyze(sketch(SI, "I V", flows, "U V", None, {"U": 0.1, "V": 0}, mu=1))
    assert table(result)[:2, 2] == pytest.approx([np.log(2), 0])
    assert verdicts(result) == ["unstable", "unstable", "stable"]
    assert [each["r0"] for each in result["equilibria"]] == pytest.approx([10**0.5, None, None])


@pytest.mark.parametrize(
    ("flows", "cause", "endemic"),
    [
        ("-> S: 3*(S + I); S => I: S*I; I -> : 4*I", "grows for ever", [5, 5, 0]),
        ("-> S: (S + I)/2; S => I: S*I/(S + I)", "empty population", None),
        ("-> S: 6; S -> I: S*I; I -> R: I", "plain Flow", [2, 2, 2]),
        ("-> S: 6; S => I: S*I; I -> R: 2*I; R -> I: R", "comes from R", [2, 2, 2]),
        ("-> S: 6; S => I: S*sqrt(I)", "no finite slope", [2, 4, 0]),
    ],
)
def test_an_r0_that_would_mislead_is_refused(sketch, capsys, flows, cause, endemic):
    result = analyze(sketch(SIR, "I", flows, "S I R", mu=1))
    assert result["r0"] is None and cause in capsys.readouterr().err
    assert "stable" not in verdicts(result)[:1]
    assert endemic is None or table(result)[-1] == pytest.approx(endemic)


def test_births_that_equal_deaths_conserve_the_total(sketch):
    flows = "-> S: births*(S + I); S => I: 4*S*I/(S + I); I -> S: I"
    result = analyze(sketch(SI, "I", flows, "S I", births=1, mu=1))
    assert table(result) == pytest.approx(np.array([[1000, 0], [500, 500]]))
    assert result["r0_indices"] == {"alpha": 0, "births": None, "mu": None}


def test_strains_that_tie_have_only_their_shared_indices(sketch):
    flows = "-> S: 1; S => A: a*S*A; S => B: b*S*B"
    result = analyze(sketch(dict.fromkeys("SAB", 1), "A B", flows, "S A B", a=2, b=2, mu=1))
    assert result["r0_indices"] == pytest.approx({"alpha": 0, "a": None, "b": None, "mu": -2})
    assert verdicts(result) == ["unstable", "marginal", "marginal"]


def test_of_too_many_separate_patches_the_stable_state_is_still_found(sketch, capsys):
    numbers = np.linspace(0.55, 1.55, 11)
    flows = "; ".join(
        f"S{i} => I{i}: {x}*S{i}*I{i}; I{i} -> S{i}: I{i}" for i, x in enumerate(numbers)
    )
    humans = {f"{x}{i}": 0.5 for i in range(11) for x in "SI"}
    found = equilibria(Problem.of(sketch(humans, " ".join(list(humans)[1::2]), flows)))
    (stable,) = (list(each.state.values()) for each in found if each.stable)
    assert stable[1::2] == pytest.approx(np.maximum(1 - 1 / numbers, 0))
    assert "not listed" in capsys.readouterr().err


def test_sixteen_densely_coupled_groups(sketch):
    groups, contacts = range(16), np.random.default_rng(0).uniform(0, 1, (16, 16))
    contacts /= contacts.sum(axis=1, keepdims=True)
    force = [" + ".join(f"{contacts[i, j]}*I{j}/{j + 1}" for j in groups) for i in groups]
    flows = "; ".join(
        f"S{i} => E{i}: b*S{i}*({force[i]}); E{i} -> I{i}: E{i}; "
        f"I{i} -> R{i}: I{i}; R{i} -> S{i}: R{i}"
        for i in groups
    )
    humans = {f"{x}{i}": (i + 1) / 4 for i in groups for x in "SEIR"}
    result = analyze(sketch(humans, " ".join(x for x in humans if x[0] in "EI"), flows, b=4))
    # Each row of contacts sums to 1, so every group behaves as a single one would.
    assert (result["r0"], result["r0_indices"]["b"]) == pytest.approx((4, 1))
    assert table(result)[1] == pytest.approx(list(humans.values()))
    assert (verdicts(result), result["r0_formula"]) == (["unstable", "stable"], None)


@pytest.mark.parametrize("beds", [700, 590])
def test_a_kink_may_leave_a_compartment_empty(sketch, beds):
    flows = f"S => I: S*I/2000; I -> S: I/5; I -> Q: max(0, I - {beds}); Q -> S: Q/10"
    result = analyze(sketch(SI | {"Q": 0}, "I", flows))

    def net(ill):
        return (1000 - ill - 10 * max(0, ill - beds)) * ill / 2000 - ill / 5 - max(0, ill - beds)

    ill = brentq(net, 1, 1000)
    assert table(result)[1, 1:] == pytest.approx([ill, 10 * max(0, ill - beds)])
    assert verdicts(result) == ["unstable", "stable"]


def test_an_equilibrium_on_a_kink_gets_no_verdict(sketch):
    result = analyze(sketch(SI, "I", "S => I: S*I/2000; I -> S: I/5 + abs(I - 600)*I/1e4"))
    assert verdicts(result) == ["unstable", "marginal"] and "kink" in summary(result)


def test_a_branch_turns_back_at_the_capacity_for_treatment(sketch):
    model = sketch(SI, "I", "S => I: b*S*I/1000; I -> S: I/5 + min(0.4*I, 20)", b=0.5)
    folds = [fold["value"] for fold in analyze(model, bifurcation="b")["bifurcation"]["folds"]]
    # The corner is at I = 50. The other is where b (1 - I/1000) I = I/5 + 20 has a double root.
    assert folds == pytest.approx([0.6 / 0.95, max(np.roots([1, -0.48, 0.04]))], rel=1e-6)


def test_a_step_is_announced(sketch, capsys):
    analyze(sketch(SI, "I", "S => I: S*I/2000*(1 - 0.8*step(I - 300)); I -> S: I/5"))
    assert "hold the state on its switch" in capsys.readouterr().err


def test_random_starts_keep_each_total_and_ignore_counters(sketch):
    flows = "S => I: S*(I + J); I -> S: I; T => J: T*(I + J); J -> T: J; -> C: I"
    result = analyze(sketch({"S": 9, "I": 1, "T": 1, "J": 0, "C": 0}, "I J", flows), evidence=100)
    assert (result["evidence"]["reached"], result["evidence"]["escaped"]) == ([0, 40], 0)


@pytest.mark.parametrize(
    "rate", ["S*(1 - exp(-I/2e6))", "S - S*exp(-I/2e6)", "S*(1 - 0.9999995**I)"]
)
def test_an_incidence_may_be_a_difference_that_vanishes_without_infection(sketch, rate):
    result = analyze(sketch({"S": 1e6, "I": 0}, "I", f"S => I: {rate}; I -> S: I/5"))
    ill = brentq(lambda ill: (1e6 - ill) * -np.expm1(-ill / 2e6) - ill / 5, 1, 1e6)
    assert (result["r0"], table(result)[1, 1]) == pytest.approx((2.5, ill), rel=1e-6)
    assert verdicts(result) == ["unstable", "stable"]
