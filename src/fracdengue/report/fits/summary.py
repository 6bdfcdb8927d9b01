"""Summarise a fit's record: in plain words, or as one row of a table."""

from collections.abc import Iterator
from datetime import date, timedelta
from math import floor, log10
from textwrap import fill

from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.report.fits.memory_summary import MEMORY_COLUMNS, memory_headline, memory_paragraphs
from fracdengue.report.fits.rows import Row, is_declared, recorded_r0
from fracdengue.report.wording import listed, notices, readable

WIDTH = 88
MEANINGS = {
    "r0": "R0",
    "generation_days": "Mean days from case to case, at order 1",
    "reporting": "Share of infections reported",
    "initial_incidence": "Weekly cases per 100,000 at the start",
    "immune_years": "Years until the immune are replaced",
    "mosquito_surplus": "Mosquitoes at the start, over normal",
    "balance": "Infection of mosquitoes, over that declared",
    "background": "Weekly cases per 100,000 from elsewhere",
    "amplitude": "Seasonal swing, as a share of the mean",
    "peak_day": "Seasonal peak, in days from the start",
    "dispersion": "Dispersion (higher is less noisy)",
}
HEADLINE_COLUMNS = (
    *("first", "last", "periods", "cases", "r0", "r0_low", "r0_high", "reporting", "r_squared"),
    "converged",
    *MEMORY_COLUMNS,
    "estimates",
)
#: A fall in the susceptible by less than this share is too small to end an outbreak.
LARGE_FALL = 0.15


def summary_text(record: Row) -> str:
    """The contents of summary.txt: the answer, what to distrust, and then the rest."""
    verdict, *reasons = memory_paragraphs(record) if record["memory"] else [""]
    declared = is_declared(record)
    answer = [*notices(record["quick"], False), verdict, _rates(record) if declared else ""]
    rest = [
        *_profiles(record),
        *(f"Warning: {warning}" for warning in record["warnings"]),
        _generation(record),
        *([] if declared else [_limits(record), _infections(record)]),
        f"{_setting(record)} {_as_declared(record) if declared else _rescaled(record)}",
        f"{_agreement(record['agreement'])} {_convergence(record['diagnostics'])}",
        *reasons,
        *(f"Note: {note}" for note in record["notes"]),
    ]
    blocks = [*map(_filled, [*answer, _growth(record)]), _estimates(record), *map(_filled, rest)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def meaning(name: str) -> str:
    """An unknown of a rescaled fit, in plain words."""
    plain, _, season = name.rpartition("_season_")
    if plain in MEANINGS:
        return f"{MEANINGS[plain]}, season {season}"
    return MEANINGS.get(name) or f"Order {name.removeprefix(ORDER_PREFIX)} (1 is no memory)"


def counted(record: Row) -> str:
    """What the counts are, as an axis label; empty if they are new infections."""
    setup, period = record.get("setup", {}), record["series"]["period"]
    if (column := setup.get("observe", "cases")) == "cases":
        return ""
    is_tally = column in setup["declaration"]["tallies"]
    return f"{column} in a {period}" if is_tally else f"{column} at the end of a {period}"


def _numbers(one: Row, middle: str = "median") -> tuple[str, str]:
    """A value and its interval, with enough digits to tell the ends apart."""
    width = one["high"] - one["low"]
    digits = 2 - floor(log10(width / abs(one[middle]))) if width > 0 and one[middle] else 3
    value, low, high = (readable(one[x], min(max(3, digits), 8)) for x in (middle, "low", "high"))
    return value, f"{low} to {high}"


def _named(record: Row) -> Iterator[tuple[str, str, str]]:
    for name in record["setup"]["estimate"]:
        yield name, *_numbers(record["estimates"][name])


def _rates(record: Row) -> str:
    found = record["identifiability"]
    vague = {*found["no_effect"], *(name for group in found["confounded"] for name in group)}
    vague |= {name for name, one in record["estimates"].items() if one["mostly_prior"]}
    known = [one for one in _named(record) if one[0] not in vague]
    parts = [
        f"{name} at {value} ({'95% interval ' * (not i)}{span})"
        for i, (name, value, span) in enumerate(known)
    ]
    text = f"The counts put {listed(parts)}." if parts else ""
    unknown = [name for name in record["setup"]["estimate"] if name in vague]
    if unknown:
        text += f" {'They' if parts else 'The counts'} do not determine {listed(unknown, 'or')}."
    if found["on_bound"]:
        text += f" A bound holds {listed([*found['on_bound']])} back: see the warning."
    return text


def _growth(record: Row) -> str:
    if not (r0 := recorded_r0(record)):
        return ""
    if r0["high"] - r0["low"] < 1e-9 * r0["median"]:
        return f"R0 is {r0['median']:.2f}, and depends on none of the estimates."
    if record["seasonal"]:
        reading = "that is at the year's mean conditions, so 1 is only roughly its threshold"
    elif r0["low"] > 1:
        reading = "the infection can spread unaided"
    elif r0["high"] < 1:
        reading = "the infection cannot keep itself going"
    else:
        reading = "the counts cannot tell whether the infection keeps itself going"
    mean = ""
    if seasons := record.get("seasons"):
        usable = sum(season["has_outbreak"] for season in seasons)
        which = f"{usable} of the {len(seasons)} seasons, which have enough counts"
        mean = f", as a mean of {which if usable < len(seasons) else f'the {usable} seasons'},"
    span = f"95% interval {r0['low']:.2f} to {r0['high']:.2f}"
    return f"R0{mean} is {r0['median']:.2f} ({span}): {reading}."


def _estimates(record: Row) -> str:
    rows, estimates = [("", "Median", "95% interval")], record["estimates"]
    for name, one in estimates.items():
        if "seasons" in record and "_season_" in name and not name.startswith("r0_"):
            continue  # estimates.csv has each season's start
        median, span = _numbers(one)
        label = _own_label(record, name) if is_declared(record) else meaning(name)
        rows.append((label, median, f"{span}{' *' * one['mostly_prior']}"))
    first, second = (max(len(row[i]) for row in rows) for i in range(2))
    lines = [f"{name:<{first}}  {median:>{second}}  {span}" for name, median, span in rows]
    if any(span.endswith("*") for *_, span in rows):
        lines.append("* Mostly what was assumed beforehand: the counts say little about it.")
    return "\n".join(lines)


def _own_label(record: Row, name: str) -> str:
    model = record["setup"]["declaration"]
    if name in (*model["humans"], *model["vectors"]):
        return f"{name} (at the start)"
    if name not in model["parameters"]:
        return f"{name} ({'higher is less noisy' if name == 'dispersion' else 'share counted'})"
    text = model["meanings"].get(name, "")
    return f"{name} ({text})" if 0 < len(text) <= 45 else name


def _profiles(record: Row) -> Iterator[str]:
    for name, one in record.get("profiles", {}).items():
        best, span = _numbers(one, "best")
        ends = listed([end for end in ("below", "above") if one[f"open_{end}"]])
        text = f"The profile likelihood of {name} is highest at {best}; its 95% interval is {span}."
        if one["open_below"] and one["open_above"]:
            text = f"The profile likelihood of {name} rules out no value from {span}."
        elif ends:
            text += f" The counts set no limit {ends}: that end is where the range stops."
        yield text


def _generation(record: Row) -> str:
    if "generation_median_days" not in (derived := record.get("derived", {})):
        return ""
    (half, span), (most, _), (half_1, _), (most_1, _) = (
        _numbers(derived[f"generation_{x}_days{y}"])
        for y in ("", "_order_1")
        for x in ("median", "90th")
    )
    is_exact = len(set(span.split(" to "))) == 1
    text = (
        f"the cases that a case leads to are infected within {half} days"
        f"{f' ({span})' * (not is_exact)}, and nine in ten within {most}."
    )
    if (half, most) == (half_1, most_1):
        return f"Half of {text}"
    return f"At the fitted orders, half of {text} At order 1 they would be {half_1} and {most_1}."


def _limits(record: Row) -> str:
    has_vectors = record.get("setup", {}).get("declaration", {}).get("vectors", True)
    return (
        "R0 is for the population as it was at the start. Earlier immunity is not told apart from "
        "under-reporting, and a longer time from one case to the next would put R0 further from 1."
        + " With mosquitoes it is per step, and its square is from person to person."
        * bool(has_vectors)
    )


def _infections(record: Row) -> str:
    """Say how many the fit takes to have been infected, and if its decline rests on that."""
    if not (fall := record.get("derived", {}).get("susceptible_fall")):
        return ""
    series, reporting = record["series"], record["estimates"]["reporting"]
    middle, low, high = (_percent(fall[part]) for part in ("median", "low", "high"))
    text = f"The susceptible fall by {middle}% at their lowest ({low} to {high}%)."
    if _has_fractional_derivative(record):
        text += (
            " Under a fractional derivative new infections do not add up to that, so the share "
            "reported is only a scale."
        )
    else:
        low, middle, high = (
            _percent(series["cases"] / reporting[part] / series["population"])
            for part in ("high", "median", "low")
        )
        infections = f"{middle} infections per 100 people ({low} to {high})"
        text = f"With the unreported, there are {infections}. {text}"
    if record["seasonal"] or series["period"] == "year" or fall["median"] < LARGE_FALL:
        return text
    return (
        f"{text} If that fall is implausible, the model is blaming a lack of susceptible people "
        "for a decline that weather or control caused; try --seasonal."
    )


def _has_fractional_derivative(record: Row) -> bool:
    is_estimated = any(name.startswith(ORDER_PREFIX) for name in record["estimates"])
    has_memory = is_estimated or min(record.get("fixed_orders", {}).values(), default=1) < 1
    return has_memory and "order" in record["setup"]["declaration"]["operator"]


def _percent(share: float) -> str:
    return f"{100 * share:,.0f}" if share >= 0.1 else readable(100 * share, 2)


def _setting(record: Row) -> str:
    series, period = record["series"], record["series"]["period"]
    missing = f", and {series['missing']} without a count" if series["missing"] else ""
    what = f"counts of {counted(record)}" if counted(record) else f"{series['cases']:,} cases"
    text = (
        f"The model {record['model']} was fitted to {what} among {series['population']:,.0f} "
        f"people, from {series['first']} to {series['last']} ({series['periods']} {period}s"
        f"{missing})."
    )
    setup = record.get("setup", {})
    given = [
        f"{name} = {value:g}" if isinstance(value, float) else f"{name}, as it changes in time"
        for name, value in (setup.get("parameters", {}) | setup.get("initial", {})).items()
    ]
    return f"{text} You set {listed(given)}." if given else text


def _as_declared(record: Row) -> str:
    setup, series = record["setup"], record["series"]
    model = setup["declaration"]
    names = {*setup["estimate"], *setup["parameters"], *model["parameters"]}
    return (
        f"It ran as declared, with time in {model['time_unit']}s from {series['first']}"
        f"{', and with everything reported' * ('reporting' not in names)}. The intervals take "
        "every value that was not estimated as exact."
    )


def _rescaled(record: Row) -> str:
    sentences = []
    if record.get("setup", {}).get("parameters"):
        sentences.append(
            "Without --estimate only the proportions between rates matter, as the fit sets their "
            "pace and the strength of transmission."
        )
    if fixed := record.get("fixed_orders"):
        held = ", ".join(f"{name} = {value:g}" for name, value in fixed.items())
        sentences.append(f"Orders that are given as numbers were held: {held}.")
    if seasons := record.get("seasons"):
        sentences.append(
            f"Each of its {len(seasons)} seasons, of which the last begins on "
            f"{seasons[-1]['first']}, has its own R0 and start. They share all else."
        )
    if record["seasonal"]:
        sentences.append(_seasons(record))
    return " ".join(sentences)


def _seasons(record: Row) -> str:
    peak = record["estimates"]["peak_day"]
    day = date.fromisoformat(record["series"]["first"]) + timedelta(days=peak["median"])
    when = "at no clear time" if peak["mostly_prior"] else f"around {day.day} {day:%B}"
    if record["seasonal"] == "recruitment":
        return f"Mosquito recruitment follows the seasons, and peaks {when}."
    return (
        "Mosquito recruitment has no bearing on this model's R0, so transmission itself follows "
        f"the seasons. It peaks {when}."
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
    return fill(text.strip(), WIDTH, break_on_hyphens=False)


def headline_row(record: Row) -> Row:
    """The record as one row of a table of many series."""
    series, r0 = record["series"], recorded_r0(record) or {}
    row = {
        **{name: series[name] for name in ("first", "last", "periods", "cases")},
        "r0": r0.get("median"),
        "r0_low": r0.get("low"),
        "r0_high": r0.get("high"),
        "reporting": record["estimates"].get("reporting", {}).get("median"),
        "r_squared": record["agreement"]["r_squared"],
        "converged": record["diagnostics"]["converged"],
    }
    if is_declared(record):
        row["estimates"] = "; ".join(f"{x} = {value} ({span})" for x, value, span in _named(record))
    return row | memory_headline(record) if record["memory"] else row
