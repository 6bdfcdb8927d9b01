import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from fracdengue.errors import InputError
from fracdengue.models.declaration import Flow, Model
from fracdengue.models.operators import Caputo
from fracdengue.models.problem import Problem
from fracdengue.pipeline.jobs import drawings
from fracdengue.studies import sweeps
from fracdengue.studies.assumptions import Scenario
from fracdengue.studies.settings import Sweep
from tests.configured import configured, context_of

DECAY = Model(
    name="decay",
    operator=Caputo(order="alpha"),
    humans={"I": 1.0},
    infected=["I"],
    parameters={"alpha": 1.0, "k": 1.0},
    flows=[Flow("I", None, "k * I")],
)


def decay_figure(until, **settings):
    scenario = Scenario(Problem.of(DECAY), {"horizon": until, "step": 0.1})
    return sweeps.sweep_figure(scenario, Sweep(vary="k", show=["I"], **settings))


def test_a_sweep_added_in_config_alone_gives_the_reference_solution(reference, tmp_path):
    case = next(one for one in reference["trajectories"] if one["model"] == "tang")
    mine = {"vary": "theta", "values": [case["set"]["theta"]], "show": ["I_v"], "until": 100}
    config = configured(papers={"tang": {"sweeps": {"mine": mine}}})
    assert "mine" in drawings(config.papers["tang"])["sweeps"].figures
    curve = (
        sweeps.sweep_figures(context_of(config, "tang", "sweeps", tmp_path))
        .figures["mine"]
        .panels[0]
        .layers[0]
    )
    assert curve.y[-1] == pytest.approx(case["final"]["I_v"], rel=1e-5)


def test_the_mark_is_where_the_fastest_curve_leaves_its_taylor_polynomial():
    figure = decay_figure(3, values=[1, 2], series_terms=3)
    _, fast, mark = figure.panels[0].layers
    reach = brentq(lambda x: (1 - x + x**2 / 2) * math.exp(x) - 1.01, 0, 1) / 2
    assert (mark.kind, mark.x) == ("vline", [pytest.approx(reach, rel=2e-3)])
    assert fast.y == pytest.approx(np.exp(-2 * np.array(fast.x)), rel=1e-5)
    assert figure.scheme_gap == pytest.approx(1 - 6 + 18 - math.exp(-6))


def test_a_series_that_holds_throughout_has_no_mark():
    figure = decay_figure(1, values=[1], series_terms=12)
    assert [layer.kind for layer in figure.panels[0].layers] == ["line"]
    assert "throughout" in figure.caption


def test_the_scheme_gap_is_eulers_error():
    n = np.arange(31)
    error = np.abs(0.9**n - np.exp(-0.1 * n)).max()
    assert decay_figure(3, values=[1]).scheme_gap == pytest.approx(error, rel=1e-4)


def test_a_scheme_that_breaks_down_is_counted():
    figure = decay_figure(0.5, values=[1, 15])
    assert figure.scheme_gap == math.inf
    assert "1 of these 2" in figure.caption


def test_a_series_is_refused_for_another_operator():
    sweep = Sweep(vary="rho", values=[0.8], show=["I_h"], until=1, series_terms=4)
    with pytest.raises(InputError, match="Caputo"):
        sweeps.sweep_figure(Scenario(Problem.of("hanif"), {}), sweep)


def test_a_paper_that_prints_no_scheme_is_credited_with_none(tmp_path):
    config = configured(papers={"hanif": {"prints_scheme": False}})
    context = context_of(config, "hanif", "sweeps", tmp_path)
    first = dict([next(iter(context.settings.sweeps.items()))])
    settings = context.settings.model_copy(update={"sweeps": first, "diagram": None})
    (figure,) = sweeps.sweep_figures(replace(context, settings=settings)).figures.values()
    assert (figure.scheme, figure.scheme_gap) == ("", None)


def test_columns_in_a_list_share_a_panel_and_the_time_unit_is_the_assumed_one():
    scenario = Scenario(Problem.of("ahman"), {"horizon": 1, "time_unit": "month"})
    sweep = Sweep(vary="alpha", values=[1, 0.5], show=[["H_E", "M_E"], "H_I"])
    shared, alone = sweeps.sweep_figure(scenario, sweep, prints_scheme=False).panels
    assert [(x.y[0], x.colour, x.dash) for x in shared.layers] == [
        (369_150, 0, "solid"),
        (369_150, 1, "solid"),
        (32_000, 0, "dashed"),
        (32_000, 1, "dashed"),
    ]
    assert ([x.colour for x in alone.layers], alone.x_label) == ([0, 1], "Time (months)")


def test_the_time_axis_can_be_in_another_unit_and_enlarge_the_start():
    scenario = Scenario(Problem.of(DECAY), {"horizon": 24, "time_unit": "month"})
    sweep = Sweep(vary="k", values=[0.1], show=["I"], time_axis="year", detail_until=6)
    whole, start = sweeps.sweep_figure(scenario, sweep).panels
    assert whole.x_label == "Time (years)"
    assert (whole.layers[0].x[-1], start.layers[0].x[-1]) == pytest.approx((2, 0.5))
    assert start.layers[0].y[-1] == pytest.approx(math.exp(-0.6), rel=1e-5)
