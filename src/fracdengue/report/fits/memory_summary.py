"""Summarise a memory test's record: in plain words, or as cells of a table."""

from fracdengue.report.fits.rows import Row

CONCLUSIONS = {
    "helps": "Memory helps: the fractional model both fits and forecasts these counts clearly "
    "better than its order-1 twin.",
    "mixed": "The evidence is mixed: the fractional model is clearly better than its order-1 twin "
    "by one of the two measures, but not by the other.",
    "no_evidence": "There is no evidence that memory helps with these counts. That does not show "
    "that there is none: a short or noisy series can hide it.",
    "hurts": "Memory does not help: the order-1 twin both fits and forecasts these counts clearly "
    "better than the fractional model.",
}
_FAVOURS = {
    "fractional": "a clear gain for memory",
    "neither": "no clear difference",
    "order_1": "a clear loss for memory",
}
MEMORY_COLUMNS = (
    *("memory", "criterion_gain", "criterion_gain_error"),
    *("forecast_gain", "forecast_gain_error"),
)


def memory_paragraphs(record: Row) -> list[str]:
    """The test's answer, then the paragraphs that give its reasons."""
    memory = record["memory"]
    reasons = [criterion_sentence(memory), forecast_sentences(memory, record["series"])]
    return [CONCLUSIONS[memory["conclusion"]], " ".join(reasons)]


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
    return row
