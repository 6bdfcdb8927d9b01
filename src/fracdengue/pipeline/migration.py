"""Read config that was written for format version 1.

`--copy-config` copied every claim, and an unedited copy would lay its wording and its test over
the corrected ones. So of such a copy only the edits are kept. `version_1.txt` has a fingerprint of
each value that version 1 shipped, which is all that it takes to tell an edit from a copy.
"""

import json
from collections.abc import Iterator
from copy import deepcopy
from functools import cache, reduce
from pathlib import Path
from typing import Any

from fracdengue.storage import fingerprint

Layer = dict[str, Any]

_AKTER_ORDER_TRENDS = ("peak", "mosquitoes", "cases", "flattens")
#: By paper, study and setting: what version 1 shipped, and the keys that do that setting's job.
MOVED: dict[tuple[str, str, str], tuple[Any, list[tuple[str, ...]]]] = {
    ("akter", "sensitivity", "population"): (166303494, [("formulas", "population")]),
    ("akter", "sensitivity", "life_expectancy"): (72.87, [("formulas", "life_expectancy")]),
    ("akter", "simulations", "orders"): (
        [0.75, 0.85, 0.95, 1.0],
        [("claims", f"akter.order.{name}", "trend", "values") for name in _AKTER_ORDER_TRENDS],
    ),
}


def migrated(layer: Layer, below: Layer) -> Layer:
    """One file's settings in today's format. `below` is the config that they are laid over."""
    papers = layer.get("papers")
    if not isinstance(papers, dict):
        return layer
    known = section(below, "papers")
    changed = {
        name: _moved(name, _paper(paper, section(known, name, "claims")))
        if isinstance(paper, dict)
        else paper
        for name, paper in papers.items()
    }
    if isinstance(changed.get("ahman"), dict):
        _spread_orders(changed["ahman"], section(known, "ahman", "claims"))
    return layer | {"papers": changed}


def fingerprints(paper: Layer) -> Iterator[str]:
    """What `version_1.txt` holds of one paper's file."""
    for claim, fields in section(paper, "claims").items():
        yield from (_fingerprint(claim, key, value) for key, value in fields.items())
    for claim, trend in _trends(paper).items():
        yield _fingerprint(claim, "trend", trend)


def _paper(paper: Layer, known: Layer) -> Layer:
    claims = {name: _edits(name, fields) for name, fields in section(paper, "claims").items()}
    if "trends" in section(paper, "studies", "dynamics"):
        for name, trend in _trends(paper).items():
            if _fingerprint(name, "trend", trend) not in _shipped():
                wording = {} if name in known else {"source": "Your config", "claim": name}
                claims[name] = trend and wording | (claims.get(name) or {}) | {"trend": trend}
        rest = {key: one for key, one in paper["studies"]["dynamics"].items() if key != "trends"}
        paper = paper | {"studies": paper["studies"] | {"dynamics": rest}}
    return paper | {"claims": claims} if claims else paper


def _moved(name: str, paper: Layer) -> Layer:
    """Take each setting in MOVED out of its study and, if it was edited, put it in its place."""
    paper = deepcopy(paper)
    for (owner, study, setting), (shipped, places) in MOVED.items():
        settings = section(paper, "studies", study) if owner == name else {}
        if (value := settings.pop(setting, shipped)) != shipped:
            for *parents, key in places:
                part = reduce(lambda above, one: above.setdefault(one, {}), parents, paper)
                part.setdefault(key, str(value) if parents == ["formulas"] else value)
    return paper


def _spread_orders(paper: Layer, known: Layer) -> None:
    """Ahman's `orders`, if edited, are also those that its trends compare with order 1."""
    orders = section(paper, "studies", "dynamics").get("orders")
    if isinstance(orders, list) and orders != [0.7, 0.5]:
        for claim in (x for x in known if section(known, x, "trend").get("vary") == "alpha"):
            edits = paper.setdefault("claims", {}).setdefault(claim, {})
            if isinstance(edits, dict) and isinstance(edits.setdefault("trend", {}), dict):
                edits["trend"].setdefault("values", [*orders, 1])


def _edits(name: str, fields: Any) -> Any:
    """Only version 1 has whole claims that do not say what measures them."""
    is_whole = isinstance(fields, dict) and {"source", "claim"} <= fields.keys()
    if not is_whole or {"study", "measure", "trend"} & fields.keys():
        return fields
    return {
        k: value for k, value in fields.items() if _fingerprint(name, k, value) not in _shipped()
    }


def _trends(paper: Layer) -> Layer:
    """Version 1 kept a claim's trend among the settings of the study `dynamics`."""
    return section(paper, "studies", "dynamics", "trends")


def section(layer: Any, *keys: str) -> Layer:
    """The mapping under these keys of unchecked config, or an empty one."""
    for key in keys:
        layer = layer.get(key) if isinstance(layer, dict) else None
    return layer if isinstance(layer, dict) else {}


def _fingerprint(*parts: Any) -> str:
    return fingerprint(json.dumps(parts, default=str))[:8]


@cache
def _shipped() -> frozenset[str]:
    return frozenset(Path(__file__).with_name("version_1.txt").read_text("utf-8").split())
