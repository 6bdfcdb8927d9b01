# Read and check the config before any rule is defined, and name what the rules share.

import json
import os
import shlex
import sys
from pathlib import Path

ROOT = Path(str(workflow.current_basedir)).parents[1]

# A checkout runs its own source, whichever copy of the package is installed.
if (ROOT / "src" / "fracdengue").is_dir():
    sys.path.insert(0, str(ROOT / "src"))
    paths = filter(None, [sys.path[0], os.getenv("PYTHONPATH")])
    os.environ.update(PYTHONPATH=os.pathsep.join(paths))

from fracdengue.pipeline.forking import CAN_FORK, ForkServer
from fracdengue.startup import collect_garbage_rarely

collect_garbage_rarely()
IS_MODULE = not workflow.modifier.is_main_snakefile()
IS_MAIN = workflow.is_main_process and not IS_MODULE

# Started first, so that a second core loads the jobs' libraries while this one plans the run.
SERVER = None
if CAN_FORK and IS_MAIN and not workflow.output_settings.dryrun:
    SERVER = ForkServer(preload=workflow.resource_settings.cores != 1)

from fracdengue.pipeline.config import load_config
from fracdengue.pipeline.jobs import drawings, job_of, study_settings
from fracdengue.pipeline.launching import QUICK_VARIABLE
from fracdengue.pipeline.lifecycle import job_environment, refusing_bad_input
from fracdengue.pipeline.stages import stage_graph, stage_of
from fracdengue.sources import code_fingerprint

# Snakemake puts this path into its jobs' shell commands unquoted, so a space would break them.
if Path(sys.executable).exists():
    sys.executable = shlex.quote(sys.executable)

ENVIRONMENT = job_environment(ROOT / "environment.yml", workflow)

QUICK = {"quick": True} if os.getenv(QUICK_VARIABLE) else {}

if QUICK:

    envvars:
        QUICK_VARIABLE,


with refusing_bad_input():
    if IS_MODULE:  # ./config and the command line belong to the importing workflow
        SETTINGS = load_config([ROOT / "config"], config)
    else:
        SETTINGS = load_config(
            [ROOT / "config", Path("config")],
            {**(workflow.config_settings.config or {}), **QUICK},
            workflow.config_settings.configfiles,
        )
    STUDIES = study_settings(SETTINGS)

PAPERS = list(SETTINGS.papers)
ON_REQUEST = [("sk", "seasons")]


wildcard_constraints:
    paper="|".join(PAPERS),


def code_of(script):
    """As a param, this reruns a rule when any module that its script imports is edited."""
    return code_fingerprint(ROOT / "scripts" / f"{script}.py")


def job(paper, study, script=None):
    """As a param, this reruns a study when its settings, its paper's values or its code change."""

    def described(wildcards):
        code = ROOT / "scripts" / f"{script or f'{paper}_{study}'}.py"
        return job_of(SETTINGS, paper, study, STUDIES[paper][study], code).model_dump_json()

    return described


def study_rule(paper, study):
    return getattr(rules, f"{paper}_{study}")


def studies(papers=PAPERS, stages=None):
    """Those of a whole run, as (paper, study)."""
    return [
        (paper, study)
        for paper in papers
        for study in STUDIES[paper]
        if (paper, study) not in ON_REQUEST
        and (not stages or stage_of(study_rule(paper, study).rule) in stages)
    ]


def results_of(chosen):
    return [study_rule(*one).output.results for one in chosen]


def drawn_by(paper, study):
    drawing, folder = drawings(SETTINGS.papers[paper]).get(study), f"results/{paper}"
    if not drawing:
        return []
    return [
        *(
            f"{folder}/figures/{name}.{x}"
            for name in drawing.figures
            for x in ("png", "pdf", "csv")
        ),
        *(f"{folder}/tables/{name}.{x}" for name in drawing.tables for x in ("csv", "tex")),
    ]


def files_of(chosen):
    """The studies' results, figures and tables."""
    return [*results_of(chosen), *(file for one in chosen for file in drawn_by(*one))]


def claims_of(papers):
    return json.dumps({name: SETTINGS.papers[name].to_judge() for name in papers})
