"""The chain of stages, read from the rules themselves."""

from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any


def stage_of(rule: Any) -> str:
    """A rule belongs to the stage in whose file it is written."""
    return Path(str(rule.snakefile)).stem


def stage_graph(rules: Iterable[Any]) -> str:
    """A Mermaid chart of which stage feeds which, less the arrows that a longer path implies."""
    working = [rule for rule in rules if rule.output and not rule.has_wildcards()]
    makers = {str(file): stage_of(rule) for rule in working for file in rule.output}
    stages = list(dict.fromkeys(makers.values()))
    feeds = {
        (makers[str(file)], stage_of(rule))
        for rule in working
        for file in rule.input
        if makers.get(str(file), stage_of(rule)) != stage_of(rule)
    }
    reaches = set(feeds)
    for middle, first, last in product(stages, repeat=3):
        if {(first, middle), (middle, last)} <= reaches:
            reaches.add((first, last))
            feeds.discard((first, last))
    fed = {stage: [other for other in stages if (stage, other) in feeds] for stage in stages}
    arrows = [f"    {stage} --> {' & '.join(others)}" for stage, others in fed.items() if others]
    return "\n".join(["flowchart LR", *arrows, ""])
