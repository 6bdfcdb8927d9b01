"""`fracdengue data`."""

import sys
from typing import Any

from fracdengue.cli.data_options import File, chosen, with_selection
from fracdengue.progress import notify


@with_selection
def data(file: File, **options: Any) -> None:
    """Read a case file and print CSV: start, end, cases.

    A missing period has an empty count. What was taken is said on stderr.
    """
    from fracdengue.casefiles.reader import read_cases
    from fracdengue.casefiles.selection import Selection

    series = read_cases(file, Selection.of(**chosen(options)))
    notify(series.summary)
    sys.stdout.write(series.as_csv())
