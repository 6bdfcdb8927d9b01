"""A line for each finished job, from the events of Snakemake's logger interface.

Snakemake's own account stays in its log file. `snakemake_logger_plugin_fracdengue` feeds this.
"""

import logging
import time
from collections.abc import Callable

from fracdengue.progress import notify


class Narrator:
    def __init__(self) -> None:
        self.when_idle: Callable[[], None] | None = None
        self._began = time.monotonic()
        self._events: set[str] = set()
        self._total = self._done = 0
        self._running: dict[int, tuple[str, float]] = {}
        #: What Snakemake says before a run is chatter, but without a run it is the answer.
        self._held: list[str] = []

    def start(self, total: int, cores: int) -> None:
        self._began, self._total = time.monotonic(), total
        notify(f"Running {_counted(total, 'job')} on {_counted(cores, 'core')}.")

    def tell(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        event = str(fields.get("event", ""))
        self._events.add(event)
        if event == "job_info" and fields["log"]:
            name = " ".join([fields["rule_name"], *fields["wildcards"].values()])
            self._running[fields["jobid"]] = name, time.monotonic()
        elif event == "job_finished" and fields["job_id"] in self._running:
            name, started = self._running.pop(fields["job_id"])
            self._announce(f"{name} ({time.monotonic() - started:.0f} s)")
        elif event == "job_error" and fields["jobid"] in self._running:
            name, _ = self._running.pop(fields["jobid"])
            # On a cluster, this is what the scheduler says.
            self._announce(f"{name} FAILED {fields['rule_msg'] or ''}".strip())
        elif record.levelno >= logging.ERROR:
            # A failed job has said why, and the closing message says it again.
            if "job_error" not in self._events and fields.get("exception") != "RuleException":
                notify(record.getMessage())
            self._events.add("error")
        elif "workflow_started" not in self._events:
            self._held.append(record.getMessage())

    def finish(self) -> None:
        when_idle, self.when_idle = self.when_idle, None
        if not when_idle or self._events & {"error", "run_info"}:
            return
        if "workflow_started" in self._events:
            notify("Nothing to be done: everything asked for is up to date.")
            when_idle()
        elif self._held:
            notify("\n".join(self._held))

    def _announce(self, outcome: str) -> None:
        self._done += 1
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        count = f"{self._done:>{len(str(self._total))}}/{self._total}"
        notify(f"{minutes:>3}:{seconds:02}  {count}  {outcome}")


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
