"""Keep each study's summary in tests/baselines/<paper>/, and say how a run differs from it."""

import json
import math
import re
from pathlib import Path

import yaml

from tests.regression.summary import NUMBER, STATISTICS, studies_of, summarise

BASELINES = Path(__file__).parents[1] / "baselines"
#: A hundred times the solver's tolerance.
EXACT = {"share": 1e-4}
#: Anything smaller is the solver's own error or rounding, which differ between processors.
NOISE = 1e-9
ANY = "any"


def committed():
    """The names, as paper/study, of the studies that have a baseline."""
    return sorted(f"{file.parent.name}/{file.stem}" for file in BASELINES.glob("*/*.json"))


def read_baseline(study):
    stored = json.loads((BASELINES / f"{study}.json").read_text("utf-8"))
    return {
        name: dict(zip(STATISTICS, entry, strict=True)) if isinstance(entry, list) else entry
        for name, entry in stored.items()
    }


def write_baseline(study, entries):
    """With each entry on one line, so that a diff shows what moved."""
    lines = []
    for name, entry in _settled(entries, tolerances_of(study)).items():
        stored = list(entry.values()) if tuple(entry) == STATISTICS else entry
        lines.append(json.dumps({name: stored}, ensure_ascii=False)[1:-1])
    file = BASELINES / f"{study}.json"
    file.parent.mkdir(exist_ok=True)
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def refresh(run, studies):
    """Make these studies' baselines those of the run. Returns what was left alone."""
    left = []
    for study in studies:
        if study not in studies_of(run):
            (BASELINES / f"{study}.json").unlink()
        elif (summary := summarise(run, study)).stand_in:
            left.append(study)
        else:
            write_baseline(study, summary.entries)
    return left


def tolerances_of(study):
    """The study's part of its paper's tolerances.yaml: patterns, and what each allows."""
    paper, name = study.split("/")
    file = BASELINES / paper / "tolerances.yaml"
    return yaml.safe_load(file.read_text("utf-8")).get(name, {}) if file.exists() else {}


def matches(pattern, place):
    """In a pattern, * stands for any text and {a|b} for either."""
    signs = {"*": ".*", "{": "(?:", "|": "|", "}": ")"}
    return re.fullmatch("".join(signs.get(sign) or re.escape(sign) for sign in pattern), place)


def compare(run, study):
    """How the run's study differs from its baseline, in a line for each difference."""
    if study not in committed():
        return ["has no baseline"]
    if study not in studies_of(run):
        return ["has a baseline, but is not in the run"]
    old, new = read_baseline(study), summarise(run, study)
    if not new.stand_in:
        return differences(old, new.entries, tolerances_of(study))
    judged = [
        name for name, one in new.entries.items() if one.get("verdict", "not_run") != "not_run"
    ]
    return _gone_or_new(old, new.entries) + [f"{name} is judged on the stand-in" for name in judged]


def differences(old, new, tolerances):
    old, new = _settled(old, tolerances), _settled(new, tolerances)
    found = _gone_or_new(old, new)
    for name in filter(new.get, filter(old.get, old)):
        before, after = old[name], new[name]
        moves = _gone_or_new(before, after)
        for field in filter(after.__contains__, before):
            tolerance = _tolerance(tolerances, name, field)
            if not _agree(before, field, after[field], tolerance):
                moves.append(
                    f"{field} was {before[field]}, is {after[field]} (allowed: {tolerance})"
                )
        # One statistic is enough to show that a curve moved.
        found += [f"{name}: {move}" for move in (moves[:1] if "length" in before else moves)]
    return found


def _gone_or_new(old, new):
    gone = [f"{name} is gone" for name in old if name not in new]
    return gone + [f"{name} is new" for name in new if name not in old]


def _tolerance(tolerances, name, field):
    place = f"{name}: {field}"
    return next((one for pattern, one in tolerances.items() if matches(pattern, place)), EXACT)


def _settled(entries, tolerances):
    """Without the values that are left to chance. A claim must still have been judged."""
    settled = {}
    for name, entry in entries.items():
        kept = {
            field: ANY if _tolerance(tolerances, name, field) == ANY and one != "not_run" else one
            for field, one in entry.items()
        }
        settled[name] = {} if set(kept.values()) == {ANY} else kept
    return settled


def _agree(entry, field, new, tolerance):
    old = entry[field]
    if old == new or field == "length":
        return old == new
    if isinstance(old, str) or isinstance(new, str):
        texts = str(old), str(new)
        numbers = ([float(one.replace(",", "")) for one in NUMBER.findall(text)] for text in texts)
        return NUMBER.split(texts[0]) == NUMBER.split(texts[1]) and all(
            _close(a, b, tolerance, abs(a)) for a, b in zip(*numbers, strict=True)
        )
    if "length" in entry:
        scale = max(abs(entry[end]) for end in ("least", "greatest"))
        return _close(old, new, tolerance, scale)
    if tolerance == EXACT and isinstance(old, int) and isinstance(new, int) and abs(old) < 1e6:
        return False  # a count
    return _close(old, new, tolerance, abs(old), _interval(entry, field))


def _interval(entry, field):
    """The interval that the entry gives around this field, under any of the names in use."""
    stem = re.sub(r"[ _](low|high)$", "", field)
    ends = [(f"{stem}{gap}low", f"{stem}{gap}high") for gap in " _"]
    for low, high in (*ends, ("low", "high"), ("2.5%", "97.5%")):
        if all(isinstance(entry.get(end), int | float) for end in (low, high)):
            return entry[low], entry[high]
    return None


def _close(old, new, tolerance, scale, interval=None):
    """Within any one of the tolerance's allowances. docs/pipeline.md defines them."""
    gap = max(tolerance.get("absolute", 0), tolerance.get("share", 0) * scale)
    log_gap = math.log(tolerance.get("factor", 1))
    if interval:
        (low, high), widths = interval, tolerance.get("widths", 0)
        if low > 0:
            log_gap = max(log_gap, widths * math.log(high / low))
        else:
            gap = max(gap, widths * (high - low))
    return abs(new - old) <= gap + NOISE or (old * new > 0 and abs(math.log(new / old)) <= log_gap)
