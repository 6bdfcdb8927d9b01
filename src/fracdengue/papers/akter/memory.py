"""The memory test on the Bangladesh series. A partial month counts as missing."""

import pandas as pd

from fracdengue.calibration.counts import Counts
from fracdengue.papers.akter.printed import SUMMED_TOTAL
from fracdengue.papers.akter.settings import Memory
from fracdengue.report.results import Results
from fracdengue.studies.context import Context
from fracdengue.studies.memory import memory_claims, one_curve, scope_of


def memory(context: Context[Memory], series: pd.DataFrame) -> Results:
    settings = context.settings
    months = series[series["complete"] & (series["start"].dt.year >= settings.first_year)]
    counts = Counts.of(months, settings.population)
    results, test, gain = one_curve(context.assuming(SUMMED_TOTAL), counts)
    return results + memory_claims(context, {scope_of(counts): test}, {scope_of(counts): gain})
