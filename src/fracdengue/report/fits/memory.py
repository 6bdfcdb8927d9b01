"""Record and draw a memory test, and warn of its weak points."""

from collections.abc import Iterator, Sequence

import numpy as np

from fracdengue.calibration.cautions import sampling_cautions
from fracdengue.calibration.counts import Counts
from fracdengue.calibration.evidence import CRITICAL_RATIO, Evidence
from fracdengue.calibration.forecasts import Forecasts, central_interval
from fracdengue.calibration.memory_test import ForecastScores, Gain, MemoryTest
from fracdengue.calibration.order_profile import COMMON, ENOUGH_POWER, OrderProfiles
from fracdengue.calibration.pooling import split_name
from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.report.figure import Figure, Layer, Panel, band, hline, line, points
from fracdengue.report.fits.figures import counts_panel, period_times
from fracdengue.report.fits.rows import Row, named_rows

MEMORY_FILES = (
    *("memory.csv", "orders.csv", "forecasts.csv"),
    *("memory.png", "posterior_order_1.nc"),
)
SAMPLERS_APART = 3.0  # in mean log density
#: A profile that beats the test's own best fit by this much deviance shows up its search.
SEARCHES_APART = 2.0
UNUSUAL = 2.0  # prior standard deviations
HIGHEST_DEVIANCE = 30.0


def memory_record(test: MemoryTest) -> Row:
    """The part of fit.json that describes the memory test."""
    record = evidence_record(test.evidence, test.orders) | forecast_record(test.forecasts)
    for name, one in {"fractional": test.fractional, "order_1": test.twin}.items():
        record["scores"][name] = {
            "criterion": one.criterion.total,
            "effective_parameters": one.criterion.effective_parameters,
            **record["scores"][name],
            "converged": one.posterior.diagnostics.converged,
        }
    return record | {"criterion_gain": _gain(test.criterion_gain)}


def evidence_record(evidence: Evidence, orders: OrderProfiles) -> Row:
    """The conclusion, and all that it rests on. Deviances are deflated for autocorrelation."""
    twin, best = evidence.twin, evidence.best
    scores = zip(evidence.hypotheses.twin.names, twin.scores, strict=True)
    unusual = [name for name, z in scores if abs(z) > UNUSUAL and split_name(name)[1] is None]
    top = _highest(evidence, orders)
    profiles = {}
    for name, one in orders.profiles.items():
        low, high = one.interval(inflation=evidence.inflation)
        profiles[name] = {
            "best": float(one.grid[one.deviance.argmin()]),
            "low": low,
            "high": high,
            "orders": one.grid.tolist(),
            "deviance": [_finite(2 * (top - x.height) / evidence.inflation) for x in one.optima],
        }
    return {
        "conclusion": evidence.conclusion,
        "likelihood_ratio": {
            "value": evidence.ratio(best, twin),
            "from_counts": 2 * (best.log_likelihood - twin.log_likelihood) / evidence.inflation,
            "inflation": evidence.inflation,
            "autocorrelation": evidence.autocorrelation,
            "p_value": evidence.p_value,
            "significant": evidence.is_significant,
            "orders": evidence.orders,
            "unusual_at_order_1": unusual,
        },
        "misfit": evidence.misfits,
        "rivals": {
            name: {"lead": lead, "charge": evidence.hypotheses.rivals[name].charge}
            for name, lead in evidence.leads.items()
        },
        "explained_by": evidence.explanation,
        "profile": profiles,
        "power": {
            "detectable": orders.detectable,
            "orders": sorted(orders.power),
            "gap": [one.gap for _, one in sorted(orders.power.items())],
            "chance": [one.chance for _, one in sorted(orders.power.items())],
        },
    }


def _highest(evidence: Evidence, orders: OrderProfiles) -> float:
    fits = [fit for profile in orders.profiles.values() for fit in profile.optima]
    return max(fit.height for fit in (evidence.twin, evidence.common, evidence.free, *fits))


def _finite(value: float) -> float | None:
    return value if np.isfinite(value) else None


def forecast_record(forecasts: ForecastScores) -> Row:
    """The forecasts' part of the record."""
    return {
        "forecast_gain": _gain(forecasts.gain),
        "origins": len(set(forecasts.schedule.origins)),
        "horizon": int(forecasts.schedule.leads.max()),
        "scores": {name: _skill(one) for name, one in _by_name(forecasts).items()},
    }


def _by_name(scores: ForecastScores) -> dict[str, Forecasts]:
    return {"fractional": scores.fractional, "order_1": scores.twin, "naive": scores.baseline}


def memory_tables(test: MemoryTest, memory: Row) -> dict[str, list[Row]]:
    """The rows of each of the test's CSV files, given its `memory_record`."""
    return {
        "memory": named_rows("forecaster", memory["scores"]),
        "orders": order_rows(memory),
        "forecasts": forecast_rows(test),
    }


def order_rows(memory: Row) -> list[Row]:
    """The rows of orders.csv: each profile, with the test's power along the first."""
    power, ratio = memory["power"], memory["likelihood_ratio"]["value"]
    along = dict(zip(power["orders"], zip(power["gap"], power["chance"], strict=True), strict=True))
    rows: list[tuple[object, ...]] = []
    for name, one in memory["profile"].items():
        for order, deviance in zip(one["orders"], one["deviance"], strict=True):
            rows.append((name, order, deviance, *along.get(order, (None, None))))
        along = {}
    if not rows:  # the orders are declared as numbers, so there are only two fits
        rows = [
            ("declared", None, max(-ratio, 0), None, None),
            (COMMON, 1, max(ratio, 0), None, None),
        ]
    columns = ("profile", "order", "deviance", "gap", "power")
    return [dict(zip(columns, row, strict=True)) for row in rows]


def forecast_rows(test: MemoryTest) -> list[Row]:
    """The rows of forecasts.csv: one for each forecaster, origin and lead."""
    counts, schedule, rows = test.twin.posterior.counts, test.forecasts.schedule, []
    for name, forecasts in _by_name(test.forecasts).items():
        low, high = central_interval(forecasts.quantiles, 0.95)
        columns = {
            "known_until": counts.end[schedule.origins - 1],
            "start": counts.start[schedule.targets],
            "lead": schedule.leads,
            "cases": forecasts.observed,
            "median": central_interval(forecasts.quantiles, 0)[0],
            "low": low,
            "high": high,
            "wis": forecasts.wis,
            "log_wis": forecasts.log_wis,
        }
        for cells in zip(*columns.values(), strict=True):
            rows.append({"forecaster": name, **dict(zip(columns, cells, strict=True))})
    return rows


def _skill(forecasts: Forecasts) -> Row:
    return {
        "wis": float(forecasts.wis.mean()),
        "log_wis": float(forecasts.log_wis.mean()),
        "coverage_50": forecasts.coverage(0.5),
        "coverage_95": forecasts.coverage(0.95),
    }


def _gain(gain: Gain) -> Row:
    favours = {1: "fractional", 0: "neither", -1: "order_1"}[gain.sign]
    return {"value": gain.value, "error": gain.error, "favours": favours}


def memory_cautions(test: MemoryTest) -> Iterator[str]:
    """Warn of each model's sampling, its influential counts, and samplers that disagree."""
    yield from search_cautions(test.evidence, test.orders)
    for scored in (test.fractional, test.twin):
        posterior = scored.posterior
        which = f"For {posterior.calibration.label}"
        yield from (f"{which}: {caution}" for caution in sampling_cautions(posterior))
        if unreliable := scored.criterion.unreliable:
            yield (
                f"{which}, {unreliable} of {len(scored.criterion.terms)} counts sway the fit "
                "so much that their share of the criterion is uncertain."
            )
        if scored.shortfall and abs(scored.shortfall) > SAMPLERS_APART:
            poorer = "forecasts" if scored.shortfall > 0 else "fit"
            yield (
                f"{which}, the sampler behind the {poorer} ended {abs(scored.shortfall):.1f} "
                "below the other in log density, so it missed the best explanation of the counts."
            )


def search_cautions(evidence: Evidence, orders: OrderProfiles) -> Iterator[str]:
    """Warn if the profiles came upon a better fit than those on which the conclusion rests."""
    profiles = list(orders.profiles.values())
    decided = max(evidence.free.height, evidence.twin.height)
    missed = _highest(evidence, orders) - decided
    if profiles:
        missed = max(missed, profiles[0].optima[-1].height - evidence.twin.height)
    if (deviance := 2 * missed / evidence.inflation) > SEARCHES_APART:
        yield (
            f"The order's profile found a fit that beats the memory test's by a deviance of "
            f"{deviance:.1f}. The counts have several explanations, and the likelihood ratio is "
            "uncertain by about that much."
        )


def memory_figure(test: MemoryTest) -> Figure:
    """Both models' fits, the orders' profile and the power; then the three sets of forecasts."""
    pair = (test.fractional, test.twin)
    curves = [np.median(one.posterior.expected, axis=0) for one in pair]
    memory = evidence_record(test.evidence, test.orders)
    return comparison_figure(test.twin.posterior.counts, curves, memory, test.forecasts)


def comparison_figure(
    counts: Counts, curves: Sequence[np.ndarray], memory: Row, scores: ForecastScores
) -> Figure:
    """Draw the two fitted `curves`, an `evidence_record` and the forecasts."""
    schedule, names = scores.schedule, ("Fractional", "Order 1", "Naive")
    x, lead = period_times(counts), int(schedule.leads.max())
    fits = [line(x, curve, names[i], colour=i) for i, curve in enumerate(curves)]
    # Each period is shown as forecast from the earliest origin that reaches it.
    targets, shown = np.unique(schedule.targets, return_index=True)
    is_one_season = targets[0] > len(counts) / 2 or targets[-1] < len(counts) - 1
    first = max(0, targets[0] - len(targets) // 3) if is_one_season else 0
    near = counts.part(slice(first, targets[-1] + 1))

    def forecast(colour: int, forecasts: Forecasts) -> Panel:
        quantiles, name = forecasts.quantiles[shown], names[colour]
        layers = [
            band(x[targets], *central_interval(quantiles, 0.95), colour=colour),
            line(x[targets], central_interval(quantiles, 0)[0], name, colour=colour, dash="solid"),
        ]
        return counts_panel(near, layers, f"Forecasts: {name.lower()}", logarithmic=True)

    orders = [_profile_panel(memory), _power_panel(memory["power"])] if memory["profile"] else []
    return Figure(
        caption=(
            "The fractional model and its order-1 twin fitted to the whole series; "
            + "the order's profile likelihood, and the test's power at each order; " * bool(orders)
            + f"and forecasts by both and by a naive baseline, up to {lead} {counts.period}"
            f"{'s' * (lead > 1)} ahead from earlier counts alone. Bands hold 95%."
        ),
        panels=[
            counts_panel(counts, fits, "Fits to the whole series", logarithmic=True),
            *orders,
            *(forecast(i, one) for i, one in enumerate(_by_name(scores).values())),
        ],
        columns=2,
    )


def _profile_panel(memory: Row) -> Panel:
    layers: list[Layer] = []
    for i, (name, one) in enumerate(memory["profile"].items()):
        x, y = np.array([one["orders"], one["deviance"]], float)
        x, y = x[np.isfinite(y)], y[np.isfinite(y)]
        label = "All orders equal" if name == COMMON else name.removeprefix(ORDER_PREFIX)
        layers.append(line(x, y, label, colour=3 + i if i else "black"))
    highest = min(max(max(layer.y) for layer in layers), HIGHEST_DEVIANCE)
    highest = 1.1 * max(highest, 2 * CRITICAL_RATIO, layers[0].y[-1])
    limit = hline(CRITICAL_RATIO, "Needed at order 1", colour="grey", dash="dashed")
    return Panel(
        title="Profile likelihood",
        x_label="Order (1 is no memory)",
        y_label="Deviance from the best",
        y_limits=(-0.03 * highest, highest),
        layers=[*layers, limit],
    )


def _power_panel(power: Row) -> Panel:
    orders, chances = power["orders"], [100 * chance for chance in power["chance"]]
    return Panel(
        title="Power",
        x_label="True order",
        x_limits=(min(orders, default=0.2) - 0.04, 1.04),
        y_label="Chance to find it (%)",
        y_limits=(-3, 103),
        layers=[
            line(orders, chances, colour="black"),
            points(orders, chances, colour="black"),
            hline(100 * ENOUGH_POWER, colour="grey", dash="dashed"),
        ],
    )
