"""What can be checked without counts: R0 at Table 4's means, and the theta scheme's error."""

from fracdengue.papers.sk.calibration import calibration_checks
from fracdengue.papers.sk.settings import Scheme
from fracdengue.pipeline.running import running

with running(snakemake, Scheme) as study:
    study.store(calibration_checks(study.context))
