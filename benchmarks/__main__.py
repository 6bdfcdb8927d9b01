"""Run the named topics, or all, and print a Markdown table. Exits 1 if a target is missed."""

import os
import sys
from importlib import import_module
from pathlib import Path

for library in ("OPENBLAS", "OMP", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

FILES = sorted(Path(__file__).parent.glob("[a-z]*.py"))
TOPICS = [file.stem for file in FILES if "\ndef measure(" in file.read_text("utf-8")]


def main(topics: list[str]) -> int:
    if unknown := set(topics) - set(TOPICS):
        print(f"Unknown topic {unknown.pop()}. Choose from: {', '.join(TOPICS)}.", file=sys.stderr)
        return 2
    missed = False
    print("| Measure | Measured | Target | |\n|---|--:|--:|---|", flush=True)
    for topic in topics or TOPICS:
        for result in import_module(f"benchmarks.{topic}").measure():
            outcome = "" if not result.target else "met" if result.is_met else "MISSED"
            value = f"{float(f'{result.measured:.3g}'):g} {result.unit}".strip()
            print(f"| {result.name} | {value} | {result.target} | {outcome} |", flush=True)
            missed |= not result.is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
