"""The verdicts that a claim can get, and the severities of a finding."""

VERDICTS = ("reproduced", "differs", "depends_on_assumptions", "inconclusive", "remark", "not_run")
REPRODUCED, DIFFERS, DEPENDS, INCONCLUSIVE, REMARK, NOT_RUN = VERDICTS

#: Gravest first: it changes a conclusion, changes a number, or is a misprint.
SEVERITIES = ("conclusion", "number", "misprint")
