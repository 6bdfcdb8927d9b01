from fracdengue.models.problem import Problem
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.context import once_per_case


def test_only_a_repeated_case_is_remembered():
    calls, problem = [], Problem.of("ahman")
    measure = once_per_case(calls.append, reads=["horizon"], ignores=["omega"])
    for changes, horizon in [({}, 1), ({"omega": 2}, 1), ({}, 2), ({"sigma": 2}, 1), ({}, 1)]:
        measure(Scenario(problem.changed(changes), {"horizon": horizon}))
    assert len(calls) == 3
