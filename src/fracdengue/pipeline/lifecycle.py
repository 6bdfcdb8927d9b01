"""What happens around the jobs of one run. `workflow` is Snakemake's."""

import json
import os
import re
import sys
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from fracdengue.errors import InputError
from fracdengue.pipeline.changes import remember_outcomes, write_changes
from fracdengue.pipeline.full_results import FullResults
from fracdengue.pipeline.launching import BAD_INPUT, TARGETS_VARIABLE, report_error
from fracdengue.pipeline.locking import lock_run
from fracdengue.pipeline.logs import failures_since
from fracdengue.pipeline.narration import Narrator
from fracdengue.pipeline.records import inspect
from fracdengue.pipeline.summary import SERIES_SUMMARY, any_fitted, summarise
from fracdengue.progress import notify
from fracdengue.storage import fingerprint, write_text


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """Exit with an InputError's message, which Snakemake would wrap in a traceback."""
    try:
        yield
    except InputError as error:
        report_error(str(error))
        sys.exit(BAD_INPUT)


def job_environment(file: Path, workflow: Any) -> str:
    """The conda file of the jobs, pinned to this Python and its libraries.

    A job unpickles Snakemake's objects, so it needs the version that starts it.
    """
    if "conda" not in {
        str(method).lower() for method in workflow.deployment_settings.deployment_method
    }:
        return str(file)
    python = ".".join(map(str, sys.version_info[:2]))
    text = re.sub(r"- python=.*", f"- python={python}", file.read_text("utf-8"))
    for line, name in re.findall(r"- (([\w-]+)>=.*)", text):
        with suppress(PackageNotFoundError):  # only the jobs may need it
            text = text.replace(line, f"{name}=={version(name)}")
    pinned = Path(".snakemake", "environments", f"{fingerprint(text)}.yml").absolute()
    write_text(pinned, text)
    return str(pinned)


def check_targets(targets: Iterable[str], rules: Collection[Any]) -> None:
    """`rules` are Snakemake's. One with wildcards can be asked for only by its files."""
    plain = [rule for rule in rules if not rule.has_wildcards()]
    names = ["all", *(rule.name for rule in plain)]
    for target in targets:
        if target in names or any(rule.is_producer(target) for rule in rules):
            continue
        files = [str(file) for rule in plain for file in rule.output]
        nearest = get_close_matches(target.lower(), [*names, *files], n=1)
        hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
        groups = ", ".join(["all", *(rule.name for rule in plain if not rule.output)])
        raise InputError(f"Unknown target {target!r}.{hint} Name a result, or one of: {groups}.")


class Run:
    """The hooks of the main Snakemake process."""

    def __init__(self, workflow: Any, quick: bool) -> None:
        self._workflow, self._quick = workflow, quick
        self._began = time.time()
        if targets := os.environ.pop(TARGETS_VARIABLE, None):
            with refusing_bad_input():
                check_targets(json.loads(targets), workflow.rules)
        handlers = workflow.logger_manager.get_log_handlers()
        narrators = (getattr(handler, "narrator", None) for handler in handlers)
        self._narrator: Narrator | None = next(filter(None, narrators), None)
        if self._narrator:
            # Snakemake calls no hook when everything is up to date.
            self._narrator.when_idle = self.succeed

    def plan(self, dag: Any) -> set[Any]:
        """Take the lock, force the jobs whose records are out of date, and return the others.

        It is part of building the graph of jobs, so that no option can skip it.
        """
        if self._workflow.execution_settings and not self._workflow.dryrun:
            with refusing_bad_input():
                try:
                    lock_run()
                except InputError:
                    if self._narrator:  # it will run no job, but is not therefore up to date
                        self._narrator.when_idle = None
                    raise
            remember_outcomes()
            self._lift_rate_limit()
        due = {x for x in dag.jobs if x.rule in dag.forcerules or dag.forcefiles & set(x.output)}
        for job in (job for job in dag.jobs if job.output):
            is_current, damaged = inspect(job)
            for file in damaged:
                notify(f"{file} is not as its job wrote it, so it is to be made again.")
            if not is_current:
                due.add(job)
                dag.forcefiles.update(job.output)
        return set(dag.jobs) - set(dag.bfs(dag.depending, *due))

    def _lift_rate_limit(self) -> None:
        """No local run reaches the default limit. Yet to keep it, Snakemake schedules anew many
        times a second, and waits a second at the end.
        """
        settings = self._workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        if self._workflow.local_exec and limit and limit.max_jobs >= 100 * limit.timespan:
            settings.max_jobs_per_timespan = None

    def start(self) -> None:
        jobs = [job for job in self._workflow.dag.needrun_jobs() if job.log]
        full = sum(FullResults(Path("results"), job.rule.name).is_on_show for job in jobs)
        if self._quick and full:
            notify(
                f"Quick results will replace the full results of {full} of the studies. Those are "
                "kept: the next full run puts them back without computing them again."
            )
        if self._narrator:
            self._narrator.start(len(jobs), self._workflow.cores)

    def succeed(self) -> None:
        files = {Path(file) for job in self._workflow.dag.jobs for file in job.output}
        if summary := summarise(files, write_changes(files)):
            print(summary, flush=True)
        if SERIES_SUMMARY in files and not any_fitted():
            is_launched = report_error(
                f"No series could be fitted. The column `note` of {SERIES_SUMMARY} says why."
            )
            if not is_launched:
                sys.exit(1)

    def fail(self, logs: list[str]) -> None:
        causes = failures_since(self._began, Path("logs"))
        for cause in causes:
            notify(cause)
        unexplained = "" if causes else " No job logged a cause, so one may have been killed."
        record = f" Snakemake's log is {os.path.relpath(logs[0])}." if logs else ""
        report_error(
            f"The run is incomplete, and results/ may hold files of an earlier run."
            f"{unexplained} The same command carries on from here.{record}"
        )
