"""Summarise a memory test's record: in plain words, or as cells of a table."""

from fracdengue.calibration.settings import ORDER_PREFIX
from fracdengue.report.fits.rows import Row, is_declared
from fracdengue.report.wording import listed

#: For each rival: what it has in place of memory, and what to do if that explains the counts.
RIVALS = {
    "balance": (
        "a very different balance between the infection of mosquitoes and of people",
        "If you know that balance, give the model its rates with --set, and test again.",
    ),
    "immunity": (
        "short-lived immunity",
        "More seasons, and of different sizes, could tell the two apart.",
    ),
    "seasons": (
        "seasonal transmission",
        "Test again with --seasonal, which gives both models seasons.",
    ),
    "reporting": (
        "a share of infections reported that differs between the seasons",
        "Pool only seasons that were reported alike, or test them one at a time.",
    ),
}
_UNUSUAL = {
    "balance": "the balance between the two infections",
    "immune_years": "the length of immunity",
    "generation_days": "the generation time",
    "mosquito_pace": "the mosquitoes' lifetime",
}
_FAVOURS = {
    "fractional": "a clear gain for memory",
    "neither": "no clear difference",
    "order_1": "a clear loss for memory",
}
MEMORY_COLUMNS = (
    *("memory", "criterion_gain", "criterion_gain_error"),
    *("forecast_gain", "forecast_gain_error", "likelihood_ratio", "p_value"),
)


def memory_paragraphs(record: Row) -> list[str]:
    """The test's answer, then the paragraphs that give its reasons."""
    memory, series = record["memory"], record["series"]
    answer = [conclusion_sentences(memory), _remedy(record), power_sentence(memory)]
    is_blind = memory["conclusion"] == "no_evidence" and not memory["power"]["detectable"]
    if is_blind and not is_declared(record) and "seasons" not in record:
        answer.append("Several seasons, with --pool-seasons, give it the best chance.")
    if is_declared(record):
        answer.append(
            "Order 1 was given only the unknowns that you named, and no rival was tried, so a "
            "wrong value of any other rate can pass for memory."
        )
    scores = [
        "The conclusion does not rest on the following scores.",
        criterion_sentence(memory),
        "One season was forecast, with what the seasons share held at the earlier ones' best fit."
        * ("seasons" in record),
        forecast_sentences(memory, series),
    ]
    return [" ".join(filter(None, part)) for part in (answer, _profile_sentences(memory), scores)]


def conclusion_sentences(memory: Row) -> str:
    """The conclusion and its reason, from an `evidence_record`."""
    ratio, conclusion = memory["likelihood_ratio"], memory["conclusion"]
    chance = "p < 0.001" if ratio["p_value"] < 0.001 else f"p = {ratio['p_value']:.2g}"
    figures = f"(likelihood ratio {ratio['value']:.1f}, {chance})"
    gains = f"{_at_orders(ratio['orders'])} the model fits better than its order-1 twin {figures}"
    runs = (
        "even then the counts stay on one side of its curve for long runs (autocorrelation "
        f"{ratio['autocorrelation']:.2f}), so the order may only stand in for what the model lacks"
    )
    none = "There is no evidence that memory helps with these counts"
    if conclusion == "helps":
        rivals = ", and no rival without memory does clearly better" * bool(memory["rivals"])
        return " ".join([f"Memory helps: {gains}{rivals}.", *_reservations(memory)])
    if conclusion == "mixed":
        return f"The evidence is mixed: {gains}. But {runs}."
    misfit = memory["misfit"] * (
        " Both miss something: the counts stay on one side of their curves for long runs "
        f"(autocorrelation {ratio['autocorrelation']:.2f})."
    )
    if conclusion == "hurts":
        loser = "with an order of 0.95" if memory["profile"] else "at its declared orders"
        return f"Memory does not help: order 1 fits clearly better than the model {loser}.{misfit}"
    if rival := memory["explained_by"]:
        return (
            f"{none}. It is true that {gains}. But order 1 explains the counts as well when it has "
            f"{RIVALS[rival][0]}, so that cannot be told from memory."
        )
    if ratio["significant"]:
        return f"{none}. It is true that {gains}. But {runs}."
    return f"{none}: order 1 fits about as well {figures}.{misfit}"


def _at_orders(orders: dict[str, float]) -> str:
    if len(set(orders.values())) > 1:
        named = [f"{name.removeprefix(ORDER_PREFIX)} = {x:.2f}" for name, x in orders.items()]
        return f"at {listed(named)}"
    return f"at order {min(orders.values()):.2f}" if orders else "at its declared orders"


def _reservations(memory: Row) -> list[str]:
    """Say where "helps" owes more to what is plausible, or to thrift, than to the counts."""
    ratio, found = memory["likelihood_ratio"], []
    unusual = [_UNUSUAL[name] for name in ratio["unusual_at_order_1"] if name in _UNUSUAL]
    if ratio["from_counts"] < ratio["value"] / 2:
        values = f"unusual values of {listed(unusual)}" if unusual else "less usual rates"
        found.append(f"Most of that ratio arises because order 1 needs {values} to come close.")
    if close := [RIVALS[x][0] for x, y in memory["rivals"].items() if y["lead"] <= y["charge"]]:
        found.append(
            f"Order 1 fits about as closely with {', or with '.join(close)}. That asks more of the "
            "model than memory does, but these counts do not rule it out."
        )
    return found


def _remedy(record: Row) -> str:
    memory, series = record["memory"], record["series"]
    rival = memory["explained_by"]
    if rival == "seasons" and record["seasonal"]:
        return "This fit has its seasons in mosquito recruitment: try --model akter."
    if rival:
        return RIVALS[rival][1]
    if not memory["misfit"] or is_declared(record):
        return ""
    can_force = not record["seasonal"] and series["period"] != "year"
    tries = [*["--seasonal"] * can_force, "another --model", "a shorter range"]
    return f"Weather, control or changes in reporting can do that. Try {listed(tries, 'or')}."


def power_sentence(memory: Row) -> str:
    """Say which orders the counts could have shown."""
    power = memory["power"]
    tried, found = power["orders"], power["detectable"]
    if not tried:
        return "The orders were held, so there is no profile or power. Estimate them for those."
    if not found and memory["conclusion"] in ("helps", "mixed"):
        return "Counts like these would often hide memory, so new ones may not confirm it."
    if not found:
        blind = (
            f"The test has no power here: it would often miss any order from {tried[0]:g} to "
            f"{tried[-1]:g}"
        )
        if memory["conclusion"] == "hurts" and not memory["misfit"]:
            return f"{blind}. So this speaks against the model's kind of memory, and no other."
        return f"{blind}, so it does not show that there is no memory."
    is_unbroken = found == tried[: len(found)]
    shown = f"{found[-1]:g} or below" if is_unbroken else listed([f"{x:g}" for x in found], "or")
    closer = ", but often not one closer to 1" * (found[-1] < tried[-1])
    return f"These counts could have shown an order of {shown}{closer}."


def _profile_sentences(memory: Row) -> list[str]:
    sentences = []
    for name, one in memory["profile"].items():
        subject = "one order for all" if name == "common" else name.removeprefix(ORDER_PREFIX)
        sentences.append(
            f"The profile likelihood of {subject} is highest at {one['best']:.2f}, and allows "
            f"{one['low']:.2f} to {one['high']:.2f}."
        )
    if (inflation := memory["likelihood_ratio"]["inflation"]) >= 1.05:
        sentences.append(f"Ratios are divided by {inflation:.2f}, as misfits come in runs.")
    return sentences


def criterion_sentence(memory: Row) -> str:
    scores, gain = memory["scores"], memory["criterion_gain"]
    return (
        f"The leave-one-out criterion (lower is better) is {scores['fractional']['criterion']:.1f} "
        f"with memory and {scores['order_1']['criterion']:.1f} without; the difference has a "
        f"standard error of {gain['error']:.1f}: {_FAVOURS[gain['favours']]}."
    )


def forecast_sentences(memory: Row, series: Row) -> str:
    gain, horizon = memory["forecast_gain"], memory["horizon"]
    fractional, twin, naive = (memory["scores"][x] for x in ("fractional", "order_1", "naive"))
    is_beaten = naive["log_wis"] < min(fractional["log_wis"], twin["log_wis"])
    return (
        f"Forecasts from {memory['origins']} dates, up to {horizon} {series['period']}"
        f"{'s' * (horizon > 1)} ahead, have a weighted interval score (on log counts; lower is "
        f"better) of {fractional['log_wis']:.3f} with memory and {twin['log_wis']:.3f} without, "
        f"which is {abs(gain['value']):.1%} {'better' if gain['value'] > 0 else 'worse'} with a "
        f"standard error of {gain['error']:.1%}: {_FAVOURS[gain['favours']]}. Repeating the last "
        f"count scores {naive['log_wis']:.3f}{', better than either model' * is_beaten}. The 95% "
        f"intervals held {fractional['coverage_95']:.0%} of the counts with memory, "
        f"{twin['coverage_95']:.0%} without, and {naive['coverage_95']:.0%} for that baseline."
    )


def memory_headline(record: Row) -> Row:
    """The test's cells in a table of many series."""
    memory = record["memory"]
    converged = record["diagnostics"]["converged"] and memory["scores"]["order_1"]["converged"]
    row = {"converged": converged, "memory": memory["conclusion"]}
    for name in ("criterion_gain", "forecast_gain"):
        row |= {name: memory[name]["value"], f"{name}_error": memory[name]["error"]}
    ratio = memory["likelihood_ratio"]
    return row | {"likelihood_ratio": ratio["value"], "p_value": ratio["p_value"]}
