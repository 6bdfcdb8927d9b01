"""The result of `fracdengue analyze`, as text for a terminal."""

import re
import textwrap
from typing import Any

WIDTH, CELL = 96, 15


def summary(result: dict[str, Any]) -> str:
    """Lay out what `fracdengue.analyze` returns."""
    sections = [
        [f"{result['model']} ({result['operator']})", *_of_fit(result)],
        _threshold(result),
        _printed(result),
        _structure(result),
        _equilibria(result),
        _indices(result["r0_indices"]),
    ]
    for key, describe in (
        ("bifurcation", _bifurcation),
        ("sensitivity", _sensitivity),
        ("evidence", _evidence),
    ):
        if key in result:
            sections.append(describe(result))
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _of_fit(result: dict[str, Any]) -> list[str]:
    if not (fit := result.get("fit")):
        return []
    return _prose(f"Fitted in {fit['folder']}; its time unit is the {fit['time_unit']}.")


def _threshold(result: dict[str, Any]) -> list[str]:
    if result["r0"] is None:
        return ["R0 is not defined."]
    formula = result["r0_formula"] or "the spectral radius of the next-generation matrix"
    number = f"R0 = {result['r0']:.10g}"
    if ends := result.get("r0_interval"):
        number = f"R0 = {result['r0']:.4g} (95% interval {ends[0]:.4g} to {ends[1]:.4g})"
    if len(formula) <= 2 * WIDTH:
        named = set(re.findall(r"\w+", result["r0_formula"] or ""))
        if states := [x for x in result["equilibria"][0]["state"] if x in named]:
            formula += f", with {', '.join(states)} at the disease-free state"
        return [number, *_wrapped(formula)]
    (_, whole), *parts = result["r0_parts"].items()
    return [
        number,
        *_wrapped(whole),
        "where K[x,y] is the new infections in x from one in y, at the disease-free state:",
        *(line for name, part in parts for line in _wrapped(part, f"  {name}")),
    ]


def _printed(result: dict[str, Any]) -> list[str]:
    if not (printed := result["r0_printed"]):
        return []
    value, derived = printed["value"], result["r0"]
    if value is None:
        finding = "is not defined at these values"
    elif abs(value - derived) <= 1e-8 * derived:
        finding = f"gives {value:.10g}, the same"
    elif abs(value - derived**2) <= 1e-8 * derived**2:
        finding = f"gives {value:.10g}, the square of R0"
    else:
        finding = f"gives {value:.10g}, which differs"
    return [f"The paper's formula {finding}", *_wrapped(printed["formula"])]


def _wrapped(formula: str, name: str = "  ") -> list[str]:
    return textwrap.wrap(
        formula,
        WIDTH,
        initial_indent=f"{name} = ",
        subsequent_indent="     ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _prose(sentence: str) -> list[str]:
    return textwrap.wrap(sentence, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def _structure(result: dict[str, Any]) -> list[str]:
    lines = []
    for total in result["conserved"]:
        terms = (x if w == 1 else f"{w:.7g} {x}" for x, w in total["weights"].items())
        lines += _prose(
            f"Conserved: {' + '.join(terms).replace('+ -', '- ')} = {total['value']:.7g}"
        )
    if result["counters"]:
        lines += _prose(f"Only counting, as no rate depends on it: {', '.join(result['counters'])}")
    return lines


def _equilibria(result: dict[str, Any]) -> list[str]:
    found, lines = result["equilibria"], []
    several = sum(not each["endemic"] for each in found) > 1
    labels = ["Equilibria", *(f"  {x}" for x in found[0]["state"]), *["R0"] * several, "Stability"]
    columns = [_column(each, several) for each in found]
    width = max(map(len, labels))
    across = max((WIDTH - width) // CELL, 1)
    for first in range(0, len(found), across):
        rows = zip(labels, *columns[first : first + across], strict=True)
        lines += [""] * (first > 0)
        lines += [x.ljust(width) + "".join(cell.rjust(CELL) for cell in row) for x, *row in rows]
    if several and result["r0"] is not None:
        lines += _prose(
            "R0 above belongs to the first disease-free state, to which the initial state leads "
            "without infection."
        )
    if not any(each["endemic"] for each in found):
        lines.append("No endemic equilibrium was found.")
    for note in dict.fromkeys(note for each in found for note in each["notes"]):
        places = [str(i) for i, each in enumerate(found, start=1) if note in each["notes"]]
        lines += _prose(f"Equilibrium {', '.join(places)}: {note}")
    if any(each["stability"] == "marginal" for each in found):
        lines.append("Marginal means that the linearisation does not decide.")
    return [*lines, *_prose(f"Locally stable if {result['criterion']}.")]


def _column(equilibrium: dict[str, Any], with_r0: bool) -> list[str]:
    counters = {x: "grows" if rate > 0 else "any" for x, rate in equilibrium["counting"].items()}
    return [
        "endemic" if equilibrium["endemic"] else "disease-free",
        *(counters.get(x) or f"{value:.7g}" for x, value in equilibrium["state"].items()),
        *["" if equilibrium["r0"] is None else f"{equilibrium['r0']:.7g}"] * with_r0,
        equilibrium["stability"],
    ]


def _indices(indices: dict[str, float | None]) -> list[str]:
    shown = {name: index for name, index in indices.items() if index}
    kinked = ", ".join(name for name, index in indices.items() if index is None)
    if not shown:
        return []
    width = max(map(len, shown))
    return [
        "Sensitivity indices (% change in R0 for a 1% rise; zeros left out)",
        *(f"  {x:<{width}}  {shown[x]:+.4g}" for x in sorted(shown, key=lambda x: -abs(shown[x]))),
        *(_prose(f"R0 has no derivative here with respect to {kinked}.") if kinked else ()),
    ]


def _bifurcation(result: dict[str, Any]) -> list[str]:
    found = result["bifurcation"]
    name, (low, high) = found["parameter"], found["range"]
    folds = [
        f"  Fold at {name} = {x['value']:.7g}, where R0 = {x['r0']:.7g}" for x in found["folds"]
    ]
    return [
        f"{'Backward' if found['backward'] else 'Forward'} bifurcation at {name} = "
        f"{found['threshold']:.7g}, with a = {found['a']:.4g} and b = {found['b']:.4g}",
        *(folds or [f"  No fold for {name} from {low:.4g} to {high:.4g}"]),
    ]


def _sensitivity(result: dict[str, Any]) -> list[str]:
    prcc, sobol = result["sensitivity"]["prcc"], result["sensitivity"]["sobol"]
    width = max(map(len, prcc["parameters"]))
    lines = [
        "Global sensitivity of R0",
        f"  {'':<{width}}    PRCC      95% interval   p-value   Sobol first   Sobol total",
    ]
    for name, rank in prcc["parameters"].items():
        share = sobol["parameters"][name]
        p_value = "< 1e-10" if rank["p_value"] < 1e-10 else f"{rank['p_value']:.2g}"
        lines.append(
            f"  {name:<{width}}  {rank['prcc']:+.3f}  {rank['low']:+.3f} to {rank['high']:+.3f}"
            f"{p_value:>10}{share['first']:>z14.3f}{share['total']:>z14.3f}"
        )
    return [
        *lines,
        f"R0 was undefined in {prcc['failed']} of {prcc['runs']} samples for the PRCC, and in "
        f"{sobol['failed']} of {sobol['runs']} for the Sobol indices.",
    ]


def _evidence(result: dict[str, Any]) -> list[str]:
    found = result["evidence"]
    counts = {
        f"are at equilibrium {i} ({'endemic' if each['endemic'] else 'disease-free'})": count
        for i, (each, count) in enumerate(
            zip(result["equilibria"], found["reached"], strict=True), 1
        )
    }
    counts["have not settled"] = found["runs"] - found["failed"] - sum(found["reached"])
    counts["could not be solved"] = found["failed"]
    counts["outgrew both the initial and the steady populations on the way"] = found["escaped"]
    return [
        f"Evidence, not proof. Of {found['runs']} random starts, at t = {found['until']:g}:",
        *(f"  {count:>3} {what}" for what, count in counts.items()),
    ]
