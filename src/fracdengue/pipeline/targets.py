"""The files that each named target stands for."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import Any

from fracdengue.errors import InputError
from fracdengue.pipeline.tasks import RESULTS, Task
from fracdengue.studies.settings import BANGLADESH, SAN_JUAN, STAGES


def named_targets(tasks: list[Task], papers: list[str]) -> dict[str, list[str]]:
    targets: dict[str, list[str]] = defaultdict(list, {stage: [] for stage in STAGES})
    targets["data"] = [f"{RESULTS}/{SAN_JUAN}", f"{RESULTS}/{BANGLADESH}"]
    targets["claims"] = [f"{RESULTS}/claims.csv"]
    for paper in papers:
        targets[paper] = [f"{RESULTS}/{paper}/claims.csv"]
    for task in tasks:
        on_request = task.study.only_for_target
        for name in [on_request] if on_request else [task.job.paper, task.study.stage, "figures"]:
            targets[name] += [task.result, *task.drawn]
    return dict(targets)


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
