"""Summarise a fit's record: in plain words, or as one row of a table."""

from datetime import date, timedelta
from textwrap import fill

from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.report.fits.memory_summary import MEMORY_COLUMNS, memory_headline, memory_paragraphs
from fracdengue.report.fits.rows import Row
from fracdengue.report.wording import notices, readable

WIDTH = 88
MEANINGS = {
    "r0": "R0",
    "generation_days": "Days from one case to the next",
    "reporting": "Share of infections reported",
    "initial_incidence": "Weekly cases per 100,000 at the start",
    "immune_years": "Years until the immune are replaced",
    "mosquito_surplus": "Mosquitoes at the start, over normal",
    "amplitude": "Seasonal swing, as a share of the mean",
    "peak_day": "Seasonal peak, in days from the start",
    "dispersion": "Dispersion (higher is less noisy)",
}
HEADLINE_COLUMNS = (
    *("first", "last", "periods", "cases", "r0", "r0_low", "r0_high", "reporting", "r_squared"),
    "converged",
    *MEMORY_COLUMNS,
)


def summary_text(record: Row) -> str:
    """The contents of summary.txt."""
    memory = record["memory"]
    blocks = [
        *map(_filled, [*notices(record["quick"], False), _setting(record), _growth(record)]),
        _estimates(record["estimates"]),
        _filled(_infections(record)),
        _filled(f"{_agreement(record['agreement'])} {_convergence(record['diagnostics'])}"),
    ]
    if memory:
        blocks += map(_filled, memory_paragraphs(record))
    blocks += [_filled(f"Note: {note}") for note in record["notes"]]
    blocks += [_filled(f"Warning: {warning}") for warning in record["warnings"]]
    return "\n\n".join(blocks) + "\n"


def meaning(name: str) -> str:
    """An unknown's name in plain words."""
    return MEANINGS.get(name) or f"Order {name.removeprefix(ORDER_PREFIX)} (1 is no memory)"


def _setting(record: Row) -> str:
    series, period = record["series"], record["series"]["period"]
    missing = f", and {series['missing']} without a count" if series["missing"] else ""
    text = (
        f"The model {record['model']} was fitted to {series['cases']:,} cases among "
        f"{series['population']:,.0f} people, from {series['first']} to {series['last']} "
        f"({series['periods']} {period}s{missing})."
    )
    if fixed := record.get("fixed_orders"):
        held = ", ".join(f"{name} = {value:g}" for name, value in fixed.items())
        text += f" Orders that are declared as numbers were held: {held}."
    if not record["seasonal"]:
        return text
    peak = record["estimates"]["peak_day"]
    day = date.fromisoformat(series["first"]) + timedelta(days=peak["median"])
    when = "at no clear time" if peak["mostly_prior"] else f"around {day.day} {day:%B}"
    if record["seasonal"] == "recruitment":
        return f"{text} Mosquito recruitment follows the seasons, and peaks {when}."
    return (
        f"{text} Mosquito recruitment has no bearing on this model's R0, so transmission itself "
        f"follows the seasons. It peaks {when}."
    )


def _growth(record: Row) -> str:
    r0 = record["estimates"]["r0"]
    if record["seasonal"]:
        reading = "that is at the year's mean conditions, so 1 is only roughly its threshold"
    elif r0["low"] > 1:
        reading = "the infection can spread unaided"
    elif r0["high"] < 1:
        reading = "the infection cannot keep itself going"
    else:
        reading = "the counts cannot tell whether the infection keeps itself going"
    return (
        f"R0 is {r0['median']:.2f} (95% interval {r0['low']:.2f} to {r0['high']:.2f}): {reading}. "
        "With mosquitoes it is per step, and its square is from person to person. "
        "It is for the population as it was at the start. Earlier immunity is not told apart from "
        "under-reporting, and a longer time from one case to the next would put R0 further from 1."
    )


def _estimates(estimates: Row) -> str:
    rows = [("", "Median", "95% interval")]
    for name, one in estimates.items():
        median, low, high = (readable(one[part], 3) for part in ("median", "low", "high"))
        rows.append((meaning(name), median, f"{low} to {high}{' *' * one['mostly_prior']}"))
    first, second = (max(len(row[i]) for row in rows) for i in range(2))
    lines = [f"{name:<{first}}  {median:>{second}}  {span}" for name, median, span in rows]
    if any(one["mostly_prior"] for one in estimates.values()):
        lines.append("* Mostly what was assumed beforehand: the counts say little about it.")
    return "\n".join(lines)


def _infections(record: Row) -> str:
    series, reporting = record["series"], record["estimates"]["reporting"]
    low, middle, high = (
        readable(100 * series["cases"] / reporting[part] / series["population"], 2)
        for part in ("high", "median", "low")
    )
    text = f"With the unreported, that is {middle} infections per 100 people ({low} to {high})."
    if record["seasonal"]:
        return text
    return (
        f"{text} If that is implausibly many, the model is blaming a lack of susceptible people "
        "for a decline that weather or control caused; try --seasonal."
    )


def _agreement(agreement: Row) -> str:
    band = f"{agreement['coverage']:.0%} of the counts lie in the fit's 95% band"
    if agreement["r_squared"] is None:
        return f"{band}."
    return (
        f"{band}; R-squared is {agreement['r_squared']:.2f} "
        f"({agreement['log_r_squared']:.2f} on log counts)."
    )


def _convergence(diagnostics: Row) -> str:
    return diagnostics["statement"] if diagnostics["converged"] else ""  # else among the warnings


def _filled(text: str) -> str:
    return fill(text, WIDTH, break_on_hyphens=False)


def headline_row(record: Row) -> Row:
    """The record as one row of a table of many series."""
    series, r0 = record["series"], record["estimates"]["r0"]
    row = {
        **{name: series[name] for name in ("first", "last", "periods", "cases")},
        "r0": r0["median"],
        "r0_low": r0["low"],
        "r0_high": r0["high"],
        "reporting": record["estimates"]["reporting"]["median"],
        "r_squared": record["agreement"]["r_squared"],
        "converged": record["diagnostics"]["converged"],
    }
    return row | memory_headline(record) if record["memory"] else row
