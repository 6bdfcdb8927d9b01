"""Draw a fit: its curve and residuals, its posterior, and its profiles."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import betainc, chdtri, ndtr, ndtri

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.pooling import Pooled, split_name
from fracdengue.calibration.posterior import Posterior, fitted_periods
from fracdengue.calibration.priors import latin_hypercube
from fracdengue.calibration.profile import Profile
from fracdengue.report.figure import Figure, Layer, Panel, band, hline, line, points, vline

WIDE_RANGE = 100  # a peak this many times the lower quartile hides the troughs on a linear axis
BINS, PRIOR_DRAWS = 40, 20_000
#: A panel spans the prior, but no more than this many times the posterior.
WIDEST_VIEW = 3.0
HIGHEST_DEVIANCE = 12.0


def fit_figure(posterior: Posterior, counted: str = "") -> Figure:
    """The counts with the expected curve and its bands, over their residuals.

    `counted` labels counts that are not cases.
    """
    counts, table = posterior.counts, fitted_periods(posterior)
    x, seen = period_times(counts), counts.observed
    layers = [
        band(x, table["low"], table["high"], "95% of counts", colour=0),
        band(x, table["expected_low"], table["expected_high"], colour=0),
        line(x, table["expected"], "Expected", colour=0),
    ]
    above = counts_panel(counts, layers, counted=counted)
    size = float(np.median(posterior.dispersion))
    residuals = quantile_residuals(counts.cases[seen], table["expected"].to_numpy()[seen], size)
    reach = 1.15 * max(2.5, np.abs(residuals).max())
    below = Panel(
        x_label="",
        x_scale="date",
        x_limits=above.x_limits,
        y_label="Residual (standard deviations)",
        y_limits=(-reach, reach),
        layers=[
            band(above.x_limits, [-1.96] * 2, [1.96] * 2, colour=0),
            hline(0, colour=0, dash="solid"),
            points(x[seen], residuals, colour="black"),
        ],
    )
    return Figure(
        caption=(
            f"The model {posterior.model.name} fitted to the counts, and their residuals. The "
            "darker band is the 95% interval of the expected count."
        ),
        panels=[above, below],
        columns=1,
    )


def quantile_residuals(cases: np.ndarray, mean: np.ndarray, size: float) -> np.ndarray:
    """The normal score of the middle of each count's step in the negative binomial."""
    share = size / (size + mean)
    below = np.where(cases > 0, betainc(size, np.maximum(cases, 1e-9), share), 0.0)
    return ndtri(((below + betainc(size, cases + 1, share)) / 2).clip(1e-15, 1 - 1e-15))


def counts_panel(
    counts: Counts,
    layers: list[Layer],
    title: str = "",
    logarithmic: bool = False,
    counted: str = "",
) -> Panel:
    """The counts on their calendar, over the given layers."""
    cases, x = counts.cases[counts.observed], period_times(counts)[counts.observed]
    layers = [*layers, points(x, cases, "Reported", colour="black")]
    logarithmic = logarithmic or cases.max() > WIDE_RANGE * (1 + np.quantile(cases, 0.25))
    label, first = counted or f"Cases a {counts.period}", counts.start[0].astype(float)
    # The counts set the scale, so that a wild band cannot flatten them and panels compare.
    floor = max(0.8, cases.min() / 5) if logarithmic else -0.04 * cases.max()
    return Panel(
        title=title,
        x_label="",
        x_scale="date",
        x_limits=(first, first + counts.edges[-1]),
        y_label=f"{label}, plus 1" if logarithmic else label,
        y_scale="log" if logarithmic else "linear",
        y_limits=(floor, (6 if logarithmic else 1.6) * (1 + cases.max())),
        layers=[_plus_one(layer) for layer in layers] if logarithmic else layers,
    )


def _plus_one(layer: Layer) -> Layer:
    raised = {name: [1 + value for value in getattr(layer, name)] for name in ("y", "low", "high")}
    return layer.model_copy(update=raised)


def period_times(counts: Counts) -> np.ndarray:
    """The middle of each period, on the axis of `counts_panel`."""
    return counts.start.astype(float) + counts.days / 2


def posterior_figure(posterior: Posterior) -> Figure:
    """Each unknown's posterior beside its prior."""
    calibration = posterior.calibration
    cube = latin_hypercube(PRIOR_DRAWS, len(calibration.names), np.random.default_rng(0))
    priors, panels = calibration.values(ndtri(cube)), []
    for name, draws in posterior.draws.items():
        if isinstance(posterior.model, Pooled) and split_name(name)[1] is not None:
            continue  # dozens of panels, all alike
        prior = priors[name]
        if cycle := posterior.model.cyclic.get(name):
            prior = (prior - draws.mean() + cycle / 2) % cycle + draws.mean() - cycle / 2
        panels.append(_beside_prior(name, draws.ravel(), prior))
    return Figure(
        caption="Each unknown's posterior beside its prior, both scaled to the same height.",
        panels=panels,
        columns=4 if len(panels) > 12 else None,
    )


def _beside_prior(name: str, draws: np.ndarray, prior: np.ndarray) -> Panel:
    low, middle, high = np.quantile(prior, [0.01, 0.5, 0.99])
    is_log = low > 0 and abs(middle - np.sqrt(low * high)) < abs(middle - (low + high) / 2)
    there, back = (np.log, np.exp) if is_log else (np.asarray, np.asarray)
    draws, prior = there(draws), there(prior)
    inner, outer = (np.quantile(x, [0.001, 0.999]) for x in (draws, prior))
    room = (WIDEST_VIEW - 1) / 2 * (np.ptp(inner) or 1e-3 * np.ptp(outer))
    ends = np.clip(outer, [inner[0] - room, inner[1]], [inner[0], inner[1] + room])
    edges = np.linspace(ends[0], ends[1], BINS + 1)
    heights = np.histogram(draws, edges)[0]
    # Between its quantiles the prior's density is known however narrow the view is.
    levels = np.r_[0, ndtr(np.linspace(-3, 3, 31)), 1]
    quantiles = np.quantile(prior, levels)
    density = np.diff(levels) / np.diff(quantiles)
    centres: Any = back((edges[1:] + edges[:-1]) / 2)
    knots = (quantiles[1:] + quantiles[:-1]) / 2
    curve = np.interp(edges, knots, density / density.max())
    curve *= (quantiles[0] - 1e-9 <= edges) & (edges <= quantiles[-1] + 1e-9)
    return Panel(
        x_label=name,
        x_scale="log" if is_log and np.ptp(ends) > 1.5 else "linear",
        x_limits=tuple(back(ends).tolist()),
        y_label="Relative density",
        y_limits=(0, 1.1),
        layers=[
            Layer(kind="histogram", x=centres, y=heights / heights.max(), label="Posterior"),
            line(back(edges), curve, "Prior", colour="grey", dash="dashed"),
        ],
    )


def profile_figure(profiles: Mapping[str, Profile]) -> Figure:
    """Each profile likelihood, with the level that gives its 95% interval."""
    panels = []
    for name, one in profiles.items():
        inside = [end for end in one.interval() if one.grid[0] < end < one.grid[-1]]
        shown = np.flatnonzero(one.deviance <= HIGHEST_DEVIANCE)
        part = slice(max(shown[0] - 1, 0), shown[-1] + 2)
        grid, deviance = one.grid[part], np.minimum(one.deviance[part], 1e6)
        layers = [
            line(grid, deviance, "Profile", colour=0),
            points(grid, deviance, "Profile", colour=0),
            hline(float(chdtri(1, 0.05)), "95% limit", colour="grey", dash="dashed"),
            *(vline(end, colour="grey", dash="dotted") for end in inside),
        ]
        panel = Panel(
            x_label=name,
            x_scale="log" if 0 < 10 * grid[0] < grid[-1] else "linear",
            y_label="Deviance from the best fit",
            y_limits=(-0.4, HIGHEST_DEVIANCE),
            layers=layers,
        )
        panels.append(panel)
    caption = "Twice the fall in log likelihood when one unknown is held and the rest refitted."
    return Figure(caption=caption, panels=panels)
