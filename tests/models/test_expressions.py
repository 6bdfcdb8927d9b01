"""The expression parser: absurd input, names that look alike, and a fuzz."""

import math
import random
import time
from dataclasses import replace

import pytest

import fracdengue
from fracdengue import Caputo, Control, Flow, Infection, InputError, Model
from fracdengue.models.expressions import FUNCTIONS, names_in, require_known, value_of
from fracdengue.models.problem import Problem
from fracdengue.models.symbolic import equations, parse, symbol

PHI, SCRIPT_PHI = "\u03c6", "\u03d5"
MU, MICRO = "\u03bc", "\u00b5"
ALIKE = [(PHI, SCRIPT_PHI), (MU, MICRO), ("fit", "\ufb01t"), ("b", "\uff42"), ("K", "\u212a")]


def sir(infection="b * S * I / 100", recovery="g * I", **changes):
    declared = {
        "name": "sir",
        "operator": Caputo(1),
        "humans": {"S": 99, "I": 1, "R": 0},
        "infected": ["I"],
        "parameters": {"b": 0.5, "g": 0.2},
        "flows": [Infection("S", "I", infection), Flow("I", "R", recovery)],
    }
    return Model(**declared | changes)


def nested(template, times, innermost="g"):
    for _ in range(times):
        innermost = template.format(innermost)
    return innermost


ABSURD = {
    "tower": "9**9**9**9",
    "low tower": "9**9**9",
    "tower of floats": "9.0**9.0**9.0",
    "tower of names": "g**g**g**g",
    "tower of brackets": "((9**99)**99)**99",
    "tower of exp": "exp(exp(exp(exp(9))))",
    "huge exponent": "(2 * g)**10**10",
    "huge negative exponent": "g**-1e9",
    "huge float": "1e999",
    "huge integer": "9" * 400,
    "huger integer": "9" * 5000,
    "huge hexadecimal": "0x" + "f" * 5000,
    "huge product": "1e200 * 1e200",
    "factorial": "gamma_function(10**9)",
    "division by zero": "g / (2 - 2)",
    "imaginary": "(-8)**0.5",
    "logarithm of zero": "log(0)",
    "brackets": "(" * 5000 + "g" + ")" * 5000,
    "signs": "-" * 20_000 + "g",
    "calls": nested("tanh({})", 60),
    "continued fraction": nested("1 / (1 + {})", 90),
    "long sum": "+".join(["g"] * 20_000),
    "long product": "*".join(f"(g + {i})" for i in range(2000)),
    "long text": "g" + " + 1" * 10**6,
}


@pytest.mark.parametrize("text", ABSURD.values(), ids=ABSURD)
def test_an_absurd_expression_is_refused_wherever_it_stands(text):
    for attempt in (
        lambda: sir(recovery=f"I * ({text})"),
        lambda: sir(definitions={"d": text}),
        lambda: sir(tallies={"d": text}),
        lambda: sir(control=Control({"b": (0, 1)}, text)),
        lambda: Problem.of(sir(), {"b": text}),
    ):
        with pytest.raises(InputError) as refusal:
            attempt()
        assert len(str(refusal.value)) < 400


@pytest.mark.parametrize("step", ["{0} * (1 + {0})", "{0} + {0}", "{0}**2", "exp({0})", "9**{0}"])
@pytest.mark.parametrize("first", ["S + I", "9"])
def test_definitions_that_blow_up_are_refused(first, step):
    definitions = {"d0": first} | {f"d{i + 1}": step.format(f"d{i}") for i in range(40)}
    with pytest.raises(InputError, match="In the definition of d"):
        sir(definitions=definitions)


@pytest.mark.parametrize(
    "text",
    [
        *("(g - g + 9)**(g - g + 9)**9", "(9 * g)**(g - g + 9)**9", "I / (g - g)", "n**n**n"),
        *("gamma_function(10**9 * g / g)", "exp(g + 10**9 * log(9))", "sqrt(g - g - 1)"),
    ],
)
def test_a_huge_number_behind_names_that_cancel_is_refused(text):
    with pytest.raises(InputError, match="undefined or too large"):
        equations(sir(recovery=text, definitions={"n": "9 * g / g"})).flow_rates  # noqa: B018


@pytest.mark.parametrize(
    "text",
    [
        *("(1 - 1 / 1000)**3650", "(1 + 1 / 10**9)**10**9", "2**(-((g / 3)**2))", "10**20 * g"),
        *("1 / (1 + exp(-1000 * (g - 0.2)))", "min(g, 1, 2, 3, 4, 0.1)", "(1 - g / 100)**365"),
        " + ".join(["g"] * 1500),
        nested("(1 + g * {})", 20),
        nested("tanh(g / {})", 7, "g**g"),
    ],
    ids=lambda text: text[:30],
)
def test_large_but_sensible_expressions_keep_their_value(text):
    expected = eval(text, {"g": 0.2, "exp": math.exp, "tanh": math.tanh})
    sir(recovery=text)
    assert value_of(text, {"g": 0.2}) == pytest.approx(expected, rel=1e-6)
    assert float(parse(text).subs(symbol("g"), 0.2)) == pytest.approx(expected, rel=1e-6)


def test_running_sums_and_thousands_of_infections_are_not_absurd():
    sums = {"d0": "I"} | {f"d{i + 1}": f"d{i} + R" for i in range(200)}
    model = sir(definitions=sums, flows=[Infection("S", "I", "b * S * I")] * 4000)
    assert value_of(model.tally_rates["cases"], {"b": 1, "S": 1, "I": 1}) == 4000


def test_a_caller_may_allow_further_functions():
    functions = {"peak": 1, "at": 2}
    assert names_in("peak(I) / at(I, 5) + r0", functions) == {"I", "r0"}
    assert require_known("at(1, 5)", [], "the measure", functions).value is None
    with pytest.raises(InputError, match=r"In the measure.*give it 2 arguments, not 1"):
        require_known("at(I)", ["I"], "the measure", functions)
    with pytest.raises(InputError, match="Cannot read"):
        names_in("peak(I)")


@pytest.mark.parametrize(("plain", "fancy"), ALIKE)
def test_names_that_look_alike_are_never_silently_one(plain, fancy):
    rates = f"{fancy} * S * I / 100", f"{plain} * I"
    for beside in (
        {"parameters": {plain: 0.2, fancy: 0.5}},
        {"parameters": {plain: 0.2}, "definitions": {fancy: "0.5"}},
        {"parameters": {plain: 0.2}, "vectors": {fancy: 0.5}},
        {"parameters": {plain: 0.2}},
        {"parameters": {fancy: 0.5}},
    ):
        with pytest.raises(InputError, match=r"look alike|only looks like"):
            sir(*rates, **beside)
    for declared, typed in ((plain, fancy), (fancy, plain)):
        model = sir("S * I", f"{declared} * I", parameters={declared: 0.2, "c": 1})
        for parameters in ({typed: 1}, {"c": f"2 * {typed}"}):
            with pytest.raises(InputError, match="only looks like"):
                Problem.of(model, parameters)
        with pytest.raises(InputError, match="only looks like"):
            Problem.of(sir("S * I", "I", parameters={}, vectors={declared: 1}), {}, {typed: 2})


@pytest.mark.parametrize("name", ["\uff54", "\uff50i", "e\uff58p", "\uff43ases", "\uff49f"])
def test_a_name_that_looks_like_a_reserved_one_is_refused(name):
    with pytest.raises(InputError, match="reserved"):
        sir(parameters={"b": 1, "g": 1, name: 1})


@pytest.mark.parametrize("declared", [MICRO, MU])  # dict(micro=...) declares a mu
def test_the_micro_sign_is_a_name(declared):
    model = sir(recovery=f"({MICRO} +\n{MICRO}) * I / 2", parameters={"b": 0.5, declared: 0.2})
    assert fracdengue.analyze(replace(model))["r0"] == pytest.approx(2.5)


def arithmetic(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(["S", "I", "g", "t", "pi", "0", "1", "9", "99", "0.5", "1e300", "10**9"])
    left, right = arithmetic(rng, depth - 1), arithmetic(rng, rng.randrange(depth))
    if rng.random() < 0.3:
        name = rng.choice(FUNCTIONS)
        return f"{name}({left}, {right})" if name in ("min", "max") else f"{name}({left})"
    return f"({left} {rng.choice(['+', '-', '*', '/', '**'])} {right})"


def fuzzed(rng, trap):
    intruders = [
        *(f"open({trap!r}, 'w')", f"__import__('os').mkdir({trap!r})", ".__class__", "lambda: 1"),
        *("[x for x in S]", "(g := 1)", " if S else I", "f'{S}'", "*S", "x=1", "1j", "True", "..."),
        *"()[]{},;:^%@#<>=!'\"\\\n\t\x00\ud800",
        *(MICRO, "\uff53", "\u00b2", "e", "_", "**", "//"),
    ]
    text = arithmetic(rng, rng.randrange(7))
    for _ in range(rng.choice([0, 0, 1, 3])):
        cut = rng.randrange(len(text) + 1)
        text = text[:cut] + rng.choice(intruders) + text[cut + rng.choice([0, 1, 99]) :]
    return text


def test_any_text_gives_a_model_or_a_refusal_within_a_second_and_is_never_run(tmp_path):
    rng, outcomes = random.Random(1), []
    for _ in range(800):
        text, start = fuzzed(rng, str(tmp_path / "trap")), time.process_time()
        try:
            outcomes.append(len(equations(sir(recovery=text)).flow_rates))
        except InputError:
            outcomes.append(0)
        assert time.process_time() - start < 1, text
    assert min(outcomes.count(0), outcomes.count(2)) > 200
    assert not list(tmp_path.iterdir())
