"""Compare a finished quick run with the baselines, or refresh them from it. Starts no run."""

import argparse
import sys

from tests.regression.baselines import committed, compare, refresh
from tests.regression.summary import studies_of


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.regression", description=__doc__)
    parser.add_argument("run", help="the folder that holds results/")
    parser.add_argument("only", nargs="*", metavar="PAPER[/STUDY]", help="by default, all")
    parser.add_argument("--refresh", action="store_true", help="write baselines before comparing")
    options = parser.parse_args(arguments)

    held = studies_of(options.run)
    studies = set() if options.only else {*held, *committed()}
    for name in options.only:
        if not any(name in (study, study.split("/")[0]) for study in held):
            parser.error(f"{options.run} has no results of {name}")
        studies |= {one for one in (*held, *committed()) if name in (one, one.split("/")[0])}
    try:
        if options.refresh:
            for paper in {study.split("/")[0] for study in studies}:
                if not any(study.startswith(f"{paper}/") for study in held):
                    parser.error(f"{options.run} has no results of {paper}. Name what to refresh.")
            for study in refresh(options.run, sorted(studies)):
                print(f"{study} ran without the San Juan file, so its baseline is left as it is.")
            studies &= set(held)
        found = [f"{one}: {line}" for one in sorted(studies) for line in compare(options.run, one)]
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. Run `fracdengue reproduce --quick PAPER`.")
    except ValueError as error:
        parser.error(str(error))
    print(*found, f"{len(found)} differences in {len(studies)} studies.", sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
