"""Claims that config alone states, on a closed SIR model whose results are known in closed form."""

import math

import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from fracdengue.errors import InputError
from fracdengue.pipeline.jobs import study_settings
from fracdengue.studies.measures import measure_claims
from fracdengue.studies.verdicts import judge
from tests.configured import configured, context_of

MODEL = """
from fracdengue import Caputo, Flow, Infection, Model

model = Model(
    name="sir",
    operator=Caputo(order="alpha"),
    humans={"S": 990, "I": 10, "R": 0},
    infected=["I"],
    parameters={"alpha": 1, "beta": 0.5, "gamma": 0.2, "mu": 0.0, "d": 0.0, "N": 1000},
    flows=[
        Flow(None, "S", "mu * N"),
        Infection("S", "I", "beta * S * I / N"),
        Flow("I", "R", "gamma * I"),
        Flow("I", None, "d * I"),
        *[Flow(name, None, f"mu * {name}") for name in "SIR"],
    ],
)
"""
S0, I0, THRESHOLD = 990, 10, 1000 * 0.2 / 0.5
PEAK = I0 + S0 - THRESHOLD * (1 + math.log(S0 / THRESHOLD))
LEFT = brentq(lambda s: s - THRESHOLD * math.log(s / S0) - S0 - I0, 1, THRESHOLD)
VITAL = {"parameters": {"mu": 0.05}}


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    file = tmp_path_factory.mktemp("paper") / "sir.py"
    file.write_text(MODEL)
    horizon = {"value": 300, "between": [5, 400], "reason": "Not printed."}
    wording = {"title": "A sixth", "authors": "Its authors", "citation": "Unpublished"}
    return wording | {"model": str(file), "assumptions": {"horizon": horizon}}


def with_claim(paper, claim, **more):
    claims = {"six.it": {"source": "(1)", "claim": "It holds.", **claim}}
    config = configured(papers={"six": {**paper, **more, "claims": claims}})
    return config.model_copy(update={"papers": {"six": config.papers["six"]}})


def judged(paper, claim, **more):
    config = with_claim(paper, claim, **more)
    found = measure_claims(context_of(config, "six", "measures", None)).measurements["six.it"]
    return found, judge(config.papers["six"].claims["six.it"], found)


@pytest.mark.parametrize(
    ("measure", "conditions", "expected"),
    [
        ("r0", {}, 2.5),
        ("index(beta) + 2 * index(gamma)", {}, -1),
        ("index(alpha, beta ** (3 * alpha))", {}, 3 * math.log(0.5)),
        ("disease_free(S + R)", VITAL, 1000),
        ("endemic(I)", VITAL, 0.05 * 1000 / 0.5 * (2 - 1)),
        ("peak(I)", {}, PEAK),
        ("at(S, peak_time(I))", {}, THRESHOLD),
        ("final(S)", {}, LEFT),
        ("final(cases) + initial(I)", {}, 1000 - LEFT),
        ("mean(I)", {"parameters": {"beta": 0}, "until": 5}, I0 * (1 - math.exp(-1))),
        ("at(I, 0) + max(-1, abs(-2)) / horizon", {}, I0 + 2 / 300),
    ],
)
def test_measures_match_closed_forms(paper, measure, conditions, expected):
    found, _ = judged(paper, {"measure": measure, "remark": True, **conditions})
    assert found.computed == pytest.approx(expected, rel=3e-4 if "time" in measure else 1e-5)


@pytest.mark.parametrize(
    ("claim", "verdict", "said"),
    [
        ({"formula": "beta / (gamma + mu + d)"}, "reproduced", "12 points around"),
        ({"formula": "beta / (gamma + d)", "fixed": ["mu"]}, "reproduced", "agrees at each"),
        ({"formula": "beta / (gamma + mu)"}, "differs", "not in general. With d ="),
        ({"formula": "1.25 / beta"}, "differs", "agrees at the values in use"),
        ({"formula": 2.5}, "differs", "not in general"),
        ({"formula": "beta / gamma * 1.00001"}, "differs", "At the values in use"),
        ({"formula": "beta / (gamma - gamma)"}, "differs", "∞"),
        ({"formula": "beta / gamma", "test": "at_most"}, "reproduced", "agrees"),
    ],
)
def test_a_formula_must_agree_around_the_papers_values(paper, claim, verdict, said):
    found, judgement = judged(paper, {"measure": "r0", **claim})
    assert (judgement.verdict, said in found.note) == (verdict, True), found.note


def test_a_formula_for_a_state_that_exists_only_nearby_is_still_compared(paper):
    formulas = {"k": "gamma + mu + d", "R0": "beta / k"}
    claim = {"measure": "endemic(S)", "formula": "N / R0"}
    near_threshold = {"parameters": {"beta": 0.24, "mu": 0.05, "d": 0.001}}
    assert judged(paper, claim, formulas=formulas, **near_threshold)[1].verdict == "reproduced"


def test_a_printed_equilibrium_that_does_not_exist_differs(paper):
    claim = {"measure": "endemic(I)", "published": 5, "tolerance": 1}
    found, judgement = judged(paper, claim, parameters={"beta": 0.1, "mu": 0.05})
    assert judgement.verdict == "differs" and "no endemic" in found.note


def test_our_horizon_cannot_make_a_claim_differ(paper):
    claim = {"measure": "peak(I)", "published": 100, "test": "at_most"}
    _, judgement = judged(paper, claim)
    assert judgement.verdict == "depends_on_assumptions"
    until = float(judgement.decided_by.split()[3])
    reached, _ = judged(paper, {"measure": f"at(I, {until})", "remark": True})
    assert reached.computed == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"measure": "final(S + I + R)", "published": 1000, "test": "at_most"}, "reproduced"),
        ({"measure": "final(S + I + R)", "published": 1000, "test": "at_least"}, "reproduced"),
        ({"measure": "final(S + I + R)", "published": 1000, "test": "above"}, "differs"),
        ({"measure": "peak(S + I + R)", "formula": "N", "test": "at_most"}, "reproduced"),
        ({"measure": "peak_time(I)", "published": 10, "tolerance": 0.5}, "differs"),
        ({"measure": "peak_time(I)", "published": 10, "tolerance": 0.5, "until": 10}, "not_run"),
        ({"measure": "1 / disease_free(I)", "published": 1, "test": "above"}, "not_run"),
    ],
)
def test_rounding_and_the_end_of_the_window_decide_nothing(paper, claim, verdict):
    assert judged(paper, claim)[1].verdict == verdict


TREND = {"vary": "beta", "values": [0.4, 0.5], "of": ["I"], "direction": "rises"}
NUMBER = {"published": 1, "test": "above"}


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"measure": "peek(I)", **NUMBER}, "Cannot read 'peek.*peak"),
        ({"measure": "peak(J)", **NUMBER}, "Unknown name 'J'"),
        ({"measure": "I", **NUMBER}, "I changes with time"),
        ({"measure": "at(I)", **NUMBER}, "2 arguments"),
        ({"measure": "at(I, S)", **NUMBER}, "S changes with time"),
        ({"measure": "index(I)", **NUMBER}, "Unknown parameter 'I'"),
        ({"measure": "endemic(cases)", **NUMBER}, "only counts"),
        ({"measure": "r0", "formula": "beta ^ 2"}, r"Write a power as \*\*"),
        ({"measure": "r0", "formula": "9**9**9**9"}, "tower|too large"),
        ({"measure": "__import__('os').getcwd()", **NUMBER}, "Cannot read"),
        ({"measure": "r0"}, "published and formula"),
        ({"formula": "beta"}, "needs a measure"),
        ({**NUMBER}, "one of measure, trend and study"),
        ({"measure": "r0", "finding": "absent", **NUMBER}, "Unknown finding"),
        ({"measure": "r0", "parameters": {"bet": 1}, **NUMBER}, "'beta'"),
        ({"trend": TREND | {"vary": "bet"}}, "'beta'"),
        ({"trend": TREND | {"of": ["J"]}}, "Unknown name 'J'"),
        ({"trend": TREND | {"at_each": {"beta": [1]}}}, "what varies"),
        ({"trend": TREND | {"reading": "top"}}, "Unknown reading"),
    ],
)
def test_a_bad_claim_is_named_before_any_job(paper, claim, message):
    with pytest.raises(InputError, match=rf"papers\.six\.claims\.six\.it.*({message})"):
        study_settings(with_claim(paper, claim))


def test_a_formula_cannot_rest_on_itself(paper):
    with pytest.raises(InputError, match="rests on itself"):
        study_settings(with_claim(paper, {"trend": TREND}, formulas={"a": "b + 1", "b": "a"}))


@pytest.fixture(scope="module")
def stated(paper):
    return with_claim(paper, {"measure": "r0", **NUMBER})


PIECES = [*"()+-*/,.[] ", "**", "I", "beta", "r0", "peak(", "at(", "index(", "max(", "1e400", "0"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=9).map("".join))
def test_any_text_is_a_measure_or_a_refusal(stated, text):
    six = stated.papers["six"]
    claims = {"six.it": six.claims["six.it"].model_copy(update={"measure": text})}
    config = stated.model_copy(
        update={"papers": {"six": six.model_copy(update={"claims": claims})}}
    )
    try:
        context = context_of(config, "six", "measures", None)
    except InputError as error:
        assert "six.it" in str(error)
    else:
        assert measure_claims(context).measurements["six.it"].note


def test_a_sixth_paper_is_judged_and_a_rerun_says_what_moved(paper, command, tmp_path):
    def reproduce(**parameters):
        claims = {
            "six.r0": {"measure": "r0", "formula": "beta / gamma", "finding": "six.deaths"},
            "six.index": {"measure": "index(gamma)", "formula": -1, "finding": "six.deaths"},
            "six.peak": {"measure": "peak(I)", "published": 250, "test": "at_most", "until": 99},
            "six.biting": {"trend": TREND | {"reading": "peak"}},
        }
        text = paper | {
            "parameters": parameters,
            "claims": {name: {"source": "(1)", "claim": name, **x} for name, x in claims.items()},
            "findings": {"six.deaths": {"severity": "misprint", "summary": "Deaths are left out."}},
        }
        (tmp_path / "config/papers/six.yaml").write_text(yaml.safe_dump(text, sort_keys=False))
        run = command("reproduce", "six", "--cores", 1, cwd=tmp_path)
        assert run.returncode == 0, run.stderr
        files = ("six/claims.csv", "six/findings.csv", "changes.csv")
        return run.stdout, *(pd.read_csv(tmp_path / "results" / x, index_col="id") for x in files)

    (tmp_path / "config/papers").mkdir(parents=True)
    _, claims, findings, changes = reproduce()
    assert list(claims["verdict"]) == ["differs", "differs", "reproduced", "reproduced"]
    assert list(findings["claims"]) == ["six.r0 six.index"] and changes.empty

    said, claims, findings, changes = reproduce(beta=0.6)
    assert list(findings.index) == ["six.peak", "six.deaths"], "the graver comes first"
    assert claims["finding"]["six.peak"] == "six.peak"
    assert changes["before"]["six.peak"].startswith(f"reproduced ({PEAK:.3f}"[:-1])
    assert "six.peak: reproduced" in said and "six.biting" not in changes.index


def test_an_assumption_that_a_claim_settles_or_fixes_is_not_searched(paper):
    claim = {"measure": "peak(I)", "published": PEAK, "relative": 1e-4}
    assert judged(paper, claim)[1].verdict == "depends_on_assumptions"
    assert judged(paper, claim | {"fixed": ["horizon"]})[1].verdict == "reproduced"
    assert judged(paper, claim | {"assumed": {"horizon": 5}})[1].verdict == "differs"
    with pytest.raises(InputError, match="horizon"):
        study_settings(with_claim(paper, claim | {"assumed": {"horizn": 5}}))


def test_a_choice_that_acts_only_after_another_is_searched(paper):
    switch = {"value": 0, "choices": [0, 1], "reason": "Not printed."}
    claim = {"measure": "a + 7 * a * b", "published": 8, "tolerance": 0}
    found = judged(paper, claim, assumptions={"a": switch, "b": switch})[1]
    assert found.decided_by == "a is 1 (ours is 0) and b is 1 (ours is 0)"
