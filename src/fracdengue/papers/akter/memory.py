"""The memory test on the Bangladesh series. A partial month counts as missing."""

from fracdengue.calibration.counts import Counts
from fracdengue.report.results import Results
from fracdengue.studies.context import Context
from fracdengue.studies.memory import memory_findings
from fracdengue.studies.observations import read_observations
from fracdengue.studies.settings import BANGLADESH


def run(context: Context) -> Results:
    series, settings = read_observations(context.files[BANGLADESH]), context.settings
    months = series[series["complete"] & (series["start"].dt.year >= settings.first_year)]
    return memory_findings(context, Counts.of(months, settings.population))
