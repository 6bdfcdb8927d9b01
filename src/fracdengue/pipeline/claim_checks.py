"""Check a paper's claims, formulas and findings before any job starts."""

from collections.abc import Collection

from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import load_model
from fracdengue.pipeline.config import config_key
from fracdengue.pipeline.schema import Paper
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.claims import READINGS, Claim, Trend
from fracdengue.studies.expressions import OF_A_CURVE, R0, Vocabulary

_NEEDS_A_HORIZON = {f"{name}()" for name in OF_A_CURVE} - {"at()"}


def check_claims(name: str, paper: Paper, studies: Collection[str]) -> None:
    scenario, vocabulary = paper.scenario(), _vocabulary(paper)
    model = vocabulary.model
    for label in paper.formulas:
        with config_key(f"papers.{name}.formulas.{label}"):
            taken = (*scenario.problem.constants, *model.columns, *model.definitions, R0)
            if label in (*taken, *paper.assumptions) or not label.isidentifier():
                raise InputError("A formula needs a name that nothing else has. Rename it.")
            vocabulary.uses(label)
    for label, assumption in paper.assumptions.items():
        with config_key(f"papers.{name}.assumptions.{label}.inferred_from"):
            _require("claim", assumption.inferred_from, paper.claims)
    for label, claim in paper.claims.items():
        with config_key(f"papers.{name}.claims.{label}"):
            _require("study", [*filter(None, [claim.study])], studies)
            _require("finding", [*filter(None, [claim.finding])], paper.findings)
            if not claim.study:
                _check_question(paper, scenario, claim)


def names_read(paper: Paper, claim: Claim) -> set[str]:
    """The names and functions that a claim's expressions rest on."""
    if claim.study:
        return set()
    vocabulary, trend = _vocabulary(paper), claim.trend
    numbers = filter(None, [claim.measure, claim.formula, *claim.beside.values()])
    used = set().union(*map(vocabulary.check, numbers))
    if trend:
        used = used.union(*map(vocabulary.uses, trend.of), [trend.reading, str(trend.by)])
    return used


def _vocabulary(paper: Paper) -> Vocabulary:
    numbers = [
        name for name, one in paper.assumptions.items() if isinstance(one.value, int | float)
    ]
    return Vocabulary(load_model(paper.model), paper.formulas, numbers)


def _check_question(paper: Paper, scenario: Scenario, claim: Claim) -> None:
    problem, used = (
        scenario.problem.changed(claim.parameters, claim.initial),
        names_read(paper, claim),
    )
    known = [*problem.parameters, *problem.initial, *paper.assumptions]
    _require("parameter to keep fixed", claim.fixed, known)
    _require("assumption", [*claim.assumed], paper.assumptions)
    if claim.trend:
        _check_trend(paper, scenario, claim.trend)
    reads_a_curve = used & (_NEEDS_A_HORIZON | set(problem.model.columns))
    until = claim.until or (claim.trend and claim.trend.until)
    if reads_a_curve and not until and "horizon" not in paper.assumptions:
        raise InputError("This paper has no assumption `horizon` to fall back on. Add `until`.")


def _check_trend(paper: Paper, scenario: Scenario, trend: Trend) -> None:
    for name, values in {**trend.at_each, trend.vary: trend.values}.items():
        for value in values:
            scenario.changed({**trend.parameters, name: value})
    readings: list = [trend.reading]
    if assumed := paper.assumptions.get(trend.reading):
        readings = [assumed.value, *(assumed.choices or ())]
    _require("reading", [*map(str, readings)], READINGS)
    if isinstance(trend.by, str):
        _require("assumption", [trend.by], _vocabulary(paper).assumed)


def _require(kind: str, names: list[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise unknown_name(kind, name, known)
