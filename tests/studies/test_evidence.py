import numpy as np

from fracdengue.analysis.disease_free import disease_free_state
from fracdengue.analysis.equilibria import endemic_states
from fracdengue.analysis.trajectories import trajectories
from fracdengue.models.problem import Problem
from fracdengue.studies.evidence import converges, never_increases, stays_within

HANIF = Problem.of("hanif")


def test_evidence_can_go_either_way():
    runs = [trajectories(HANIF, {"I_h": [0.1, 0.2]}, np.linspace(0, 1000, 51))]
    assert converges(runs, endemic_states(HANIF)[0], 0.01).computed
    assert not converges(runs, disease_free_state(HANIF), 0.01).computed
    assert stays_within(runs, {("S_v", "I_v"): 1.42}).computed
    assert not stays_within(runs, {("S_v", "I_v"): 1.41}).computed
    assert never_increases(runs, "-(S_v + I_v)").computed
    assert not never_increases(runs, "S_v + I_v").computed
