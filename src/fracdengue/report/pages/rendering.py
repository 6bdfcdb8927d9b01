"""Fill the templates: the HTML report, and the manual's Markdown pages."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from PIL import Image

from fracdengue.report import wording
from fracdengue.report.markup import mathml, pieces, typeset, with_symbols
from fracdengue.report.notation import tex_name
from fracdengue.report.pages import equations
from fracdengue.report.pages.contents import Contents
from fracdengue.report.verdicts import DEPENDS, DIFFERS, INCONCLUSIVE, NOT_RUN, REMARK, REPRODUCED
from fracdengue.report.wording import readable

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


# CSS pixels for each pixel of a figure, which sets its lettering at about the size of a caption.
_SCALE = 0.62


def report_html(contents: Contents) -> str:
    templates = environment(autoescape=True)
    templates.filters.update(prose=_prose, math=_math, cell=_cell, picture=_picture, yaml=_yaml)
    return templates.get_template("report.html").render(run=contents)


def _prose(text: str) -> Markup:
    return Markup("").join(
        _math(piece, r"\frac" in piece) if is_math else Markup(with_symbols(str(escape(piece))))
        for piece, is_math in pieces(text)
    )


def _math(tex: str, is_displayed: bool = False) -> Markup:
    if (row := mathml(tex)) is None:
        return escape(tex)
    return Markup(f"<math{' displaystyle=true' * is_displayed}>{row}</math>")


def _cell(value: Any) -> Markup:
    if isinstance(value, str):
        return _prose(typeset(value))
    return escape(readable(value).replace("-", "\N{MINUS SIGN}"))


def _picture(path: Path) -> dict[str, Any]:
    """With a palette, a plot looks the same in a third of the bytes."""
    packed = io.BytesIO()
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    # The octree averages the paper's white with the palest greys.
    palette = [255 if value > 251 else value for value in small.getpalette() or []]
    small.putpalette(palette)
    small.save(packed, "png")
    return {
        "source": "data:image/png;base64," + base64.b64encode(packed.getvalue()).decode(),
        "width": round(small.width * _SCALE),
        "height": round(small.height * _SCALE),
    }


def _yaml(settings: Any) -> str:
    return yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)


# An underscore inside a word marks nothing, so beta_vh can stay as it is.
_MARKS = re.compile(r"[\\`*\[\]<|$~&]|(?<![^\W_])_|_(?![^\W_])|^[#>+-]")


def paper_pages(contents: Contents) -> dict[str, str]:
    """By file name."""
    templates = environment(autoescape=False)
    templates.filters.update(prose=_markdown)
    pages = {"README.md": templates.get_template("index.md").render(run=contents)}
    for paper in contents.chapters:
        pages[f"{paper.name}.md"] = templates.get_template("paper.md").render(
            run=contents, paper=paper
        )
    return {name: re.sub(r"\n{3,}", "\n\n", text).strip() + "\n" for name, text in pages.items()}


def _plain(text: str) -> str:
    return with_symbols(_MARKS.sub(r"\\\g<0>", text))


def _markdown(text: str) -> str:
    return "".join(
        "$`{}`$".format(piece.replace("|", r"\vert ")) if is_math else _plain(piece)
        for piece, is_math in pieces(" ".join(text.split()))
    )
