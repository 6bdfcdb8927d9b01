"""Synthetic figures, one for each kind of plot, and a small finished run."""

import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from fracdengue.models.catalogue import load_model
from fracdengue.pipeline.judging import write_verdicts
from fracdengue.pipeline.schema import Config
from fracdengue.report.figure import Figure, Layer, Panel, band, bars, hline, line, points, vline
from fracdengue.report.outputs import write_outputs
from fracdengue.report.results import Measurement, Results, Search, StoredResults
from fracdengue.report.table import Table
from fracdengue.studies.sweeps import flow_diagram

T = np.linspace(0, 50, 101)
GRID = np.linspace(0, 1, 21)
NAMES = [r"$\beta_{vh}$", r"$\mu_v$", "$b$", r"$\delta$", r"$\alpha$", "$C$", r"$\mu_h$"]


def wave(peak):
    return 4e4 * np.exp(-(((T - peak) / 9) ** 2))


def scatter(n, step):
    """Evenly spread in (0, 1), and the same under every version of NumPy."""
    return (np.arange(1, n + 1) * step) % 1


def panel(*layers, x="Time (days)", y="$I_h$ (people)", **options):
    return Panel(x_label=x, y_label=y, layers=list(layers), **options)


def figure(*panels, **options):
    return Figure(caption="An example.", panels=list(panels), **options)


def field(kind):
    z = 3 * np.sqrt(np.outer(GRID, GRID) + 0.01).ravel()
    layer = Layer(kind=kind, x=GRID, y=GRID, z=z, levels=[1, 2], label="$R_0$")
    return figure(panel(layer, x=r"$\beta$ (per day)", y=r"$\eta$ (per day)"))


def histogram(centre, label=""):
    return Layer(kind="histogram", x=GRID, y=np.exp(-30 * (GRID - centre) ** 2), label=label)


def pairs():
    draws = [
        (scatter(300, step) + scatter(300, 0.7548777)) / 2 for step in (0.618034, 0.41421, 0.7)
    ]
    panels = [
        panel(histogram(0.5) if i == j else points(draws[j], draws[i]), x=NAMES[j], y=NAMES[i])
        if j <= i
        else None
        for i in range(3)
        for j in range(3)
    ]
    return figure(*panels, columns=3, layout="pairs")


def examples():
    curves = [line(T, wave(10 + 7 * i), rf"$\alpha$ = {0.7 + i / 10:g}") for i in range(4)]
    effects = np.array([0.8, -0.6, 0.45, 0.3, -0.2, 0.1, -0.05])
    notes = ["p < 0.001"] * 5 + ["p = 0.02", "p = 0.4"]
    return {
        "line": figure(panel(*curves), scheme="fractional Euler, step 0.2", scheme_gap=0.0312),
        "panels": figure(panel(*curves, title="Linear"), panel(*curves, y_scale="log")),
        "band": figure(
            panel(
                band(T, 0.7 * wave(20), 1.3 * wave(20), "95% interval", colour=0),
                line(T, wave(20), "Fit", colour=0),
                points(T[::4], wave(21)[::4], "Observed", colour="black"),
            )
        ),
        "points": figure(
            panel(
                points([1, 1.02, 1.04, 3], [2, 2, 2.02, 5], texts=["one", "two", "three", "four"])
            )
        ),
        "steps": figure(
            panel(
                Layer(kind="steps", x=T[::10], y=wave(20)[::10], label="Control"),
                vline(30, "Series ends"),
                hline(2e4, "Best constant"),
            )
        ),
        "bars": figure(
            panel(
                bars(NAMES, effects, "Printed"),
                bars(NAMES, effects / 2, "Derived"),
                x="",
                y="Index",
            )
        ),
        "bars_turned": figure(
            panel(
                bars(NAMES, effects, low=effects - 0.1, high=effects + 0.1, texts=notes),
                x="Parameter",
                y="PRCC",
            )
        ),
        "histogram": figure(panel(histogram(0.4, "DRAM"), histogram(0.6, "emcee"), y="Density")),
        **{kind: field(kind) for kind in ("heatmap", "contour", "surface")},
        "pairs": pairs(),
        "diagram": flow_diagram(load_model("tang")),
    }


@pytest.fixture(scope="session")
def gallery():
    return examples()


MARKUP = (
    '=1+1 <script>document.title="ran"</script><img src=x onerror="document.title=1"> {{ 7*7 }}'
)
FINDINGS = {
    "toy.slip": {"severity": "misprint", "summary": MARKUP},
    "toy.omission": {"severity": "conclusion", "summary": "R0 omits a factor."},
    "toy.unfounded": {"severity": "conclusion", "summary": "No claim differs for this."},
    "toy.bound": {"severity": "number", "summary": "The bound is too low."},
}
CLAIMS = {
    "toy.formula": (
        {"claim": "R0 is given by (3).", "relative": 1e-6, "finding": "toy.omission"},
        Measurement(computed=2.5, published=1.5),
    ),
    "toy.bounded": (
        {"claim": "It never passes its bound.", "general": True, "finding": "toy.bound"},
        Measurement(
            computed=True,
            search=Search(varied=["horizon"], cases=3, holding=2, failed=0, turn="horizon is 99"),
        ),
    ),
    "toy.positive": ({"claim": "It stays positive.", "headline": True}, Measurement(computed=True)),
    "toy.memory": (
        {"claim": "Memory helps.", "remark": True, "headline": True},
        Measurement(computed=False),
    ),
    "toy.r0": (
        {
            "claim": "R0 is 1.349.",
            "published": 1.349,
            "tolerance": 0.0005,
            "headline": True,
            "finding": "toy.omission",
        },
        Measurement(computed=2.120534, as_published=1.34871, note=r"It omits $\beta_h$."),
    ),
    "toy.cases": (
        {"claim": "There are 5,089 cases.", "published": 5089, "interval": [4694, 5559]},
        Measurement(computed=4848.27),
    ),
    "toy.trend": (
        {"claim": "Cases fall | as *rho* rises."},
        Measurement(
            computed=True,
            search=Search(
                varied=["horizon"], cases=3, holding=2, failed=0, turn="horizon is above 60"
            ),
        ),
    ),
    "toy.markup": (
        {"claim": MARKUP, "finding": "toy.slip"},
        Measurement(computed=False, note=MARKUP + "x" * 200),
    ),
    "toy.absent": ({"claim": "A fit is good."}, Measurement(computed=None)),
}


def finished_run(folder, *, quick=False, stand_in=False, draw=False):
    """The arguments of `gather` for one study of one paper, whose user typed markup everywhere."""
    paper = {
        "model": "sk",
        "title": MARKUP,
        "authors": "First and Second",
        "citation": "(2024)",
        "assumptions": {
            "horizon": {"value": 52, "between": [26, 104], "reason": MARKUP},
            "start": {"value": 46, "reason": "It gives the total.", "inferred_from": ["toy.cases"]},
        },
        "findings": FINDINGS,
        "claims": {
            name: {"source": "Table 2", "study": "fit", **claim}
            for name, (claim, _) in CLAIMS.items()
        },
    }
    (folder / "private files").mkdir()
    (folder / "private files" / "town.csv").write_text("abc")
    config = Config(
        seed=20240,
        quick=quick,
        assumption_samples=40,
        quick_assumption_samples=6,
        papers={"toy": paper},
        series={"town": {"file": str(folder / "private files" / "town.csv")}},
    )
    curve = Figure(caption=MARKUP, panels=[panel(line(T, wave(20), MARKUP))])
    rows = [["beta_vh", 0.0135, 0.0141234567, *range(12)], [MARKUP, None, True, *range(12)]]
    columns = ["Parameter", "Published", "Computed", *(f"Strategy {i}" for i in range(12))]
    findings = Results(
        measurements={name: measurement for name, (_, measurement) in CLAIMS.items()},
        figures={"fig10": curve, "fig02": curve},
        tables={"table4": Table(caption=MARKUP, columns=columns, rows=rows)},
        warnings=[f"The chain in {folder}/chain.nc fell short."],
    )
    result = StoredResults(
        paper="toy", study="fit", quick=quick, stand_in=stand_in, findings=findings
    )
    study, claims, origin = (
        Path(folder, "results", name)
        for name in ("toy/studies/fit.json", "claims.csv", "town.json")
    )
    study.parent.mkdir(parents=True)
    study.write_text(result.model_dump_json())
    origin.write_text(json.dumps({"source": "observed", "file": "town.csv", "sha256": "ab" * 32}))
    stated = json.dumps({"toy": config.papers["toy"].to_judge()})
    verdicts = str(claims), str(claims.with_name("findings.csv"))
    write_verdicts(stated, [str(study)], *verdicts)
    if draw:
        write_outputs(result, study.parents[1])
    studies = [str(study.relative_to(folder))]
    return config.model_dump_json(), studies, *verdicts, [str(origin)]


@pytest.fixture(scope="session")
def toy():
    return SimpleNamespace(run=finished_run, markup=MARKUP, panel=panel, figure=figure)
