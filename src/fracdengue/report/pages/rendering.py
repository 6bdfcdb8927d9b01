"""What the HTML and Markdown templates share."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fracdengue.report import wording
from fracdengue.report.formula import tex_name
from fracdengue.report.pages import equations
from fracdengue.report.verdicts import DEPENDS, DIFFERS, INCONCLUSIVE, NOT_RUN, REMARK, REPRODUCED

VERDICT_NAMES = {
    REPRODUCED: "Reproduced",
    DIFFERS: "Differs",
    DEPENDS: "Depends on assumptions",
    INCONCLUSIVE: "Inconclusive",
    REMARK: "Remark",
    NOT_RUN: "Not run",
}
VERDICT_MEANINGS = {
    REPRODUCED: "The computed result agrees with the paper, within the stated tolerance.",
    DIFFERS: "It does not agree. The cause may be a misprint, in the paper or in our copy of it.",
    DEPENDS: "The paper leaves something open, and the answer turns on it.",
    INCONCLUSIVE: "The test has no power to tell, or chance could turn its outcome.",
    REMARK: "A question of ours. The paper makes no such claim.",
    NOT_RUN: "It could not be measured in this run; its note says why.",
}


def environment(*, autoescape: bool) -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=autoescape,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals.update(
        names=VERDICT_NAMES, meanings=VERDICT_MEANINGS, equations=equations, wording=wording
    )
    templates.filters.update(tex_name=tex_name)
    return templates
