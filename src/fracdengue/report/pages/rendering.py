"""Fill the templates: the HTML report, and the manual's Markdown pages."""

import base64
import io
import re
from concurrent.futures import ThreadPoolExecutor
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
    DIFFERS: "It does not agree, under any reading that we tried. Each belongs to a finding.",
    DEPENDS: "The answer turns on what the paper leaves open, or we inferred an input from it.",
    INCONCLUSIVE: "The test has no power to tell, or chance could turn its outcome.",
    REMARK: "A question of ours. The paper makes no such claim.",
    NOT_RUN: "It could not be measured in this run; its note says why.",
}
SEVERITY_NAMES = {
    "conclusion": "Changes a conclusion",
    "number": "Changes a number",
    "misprint": "Misprint",
}
SEVERITY_HEADINGS = {
    "conclusion": "Findings that change a conclusion",
    "number": "Findings that change a number",
    "misprint": "Misprints",
}


def _environment(*, autoescape: bool) -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=autoescape,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals.update(
        severity_names=SEVERITY_NAMES,
        severity_headings=SEVERITY_HEADINGS,
        names=VERDICT_NAMES,
        meanings=VERDICT_MEANINGS,
        equations=equations,
        wording=wording,
    )
    templates.filters.update(tex_name=tex_name)
    return templates


# CSS pixels for each pixel of a figure, which sets its lettering at about the size of a caption.
_SCALE = 0.62


def report_html(contents: Contents, cores: int = 1) -> str:
    """Render the report: one file with its pictures inside, no scripts, and nothing to fetch."""
    templates = _environment(autoescape=True)
    templates.filters.update(prose=_prose, math=_math, cell=_cell, yaml=_yaml)
    files = [item.file for paper in contents.chapters for item in paper.figures]
    with ThreadPoolExecutor(cores) as pool:
        pictures = dict(zip(files, pool.map(_picture, files), strict=True))
    return templates.get_template("report.html").render(run=contents, pictures=pictures)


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
    """Embed a picture. With a palette, a plot looks the same in a third of the bytes."""
    packed = io.BytesIO()
    with Image.open(path) as image:
        opaque = image if image.mode == "RGB" else image.convert("RGB")
        small = opaque.quantize(256, Image.Quantize.FASTOCTREE)
    # The octree averages the paper's white with the palest greys.
    palette = [255 if value > 251 else value for value in small.getpalette() or []]
    small.putpalette(palette)
    small.save(packed, "png", compress_level=5)
    return {
        "source": "data:image/png;base64," + base64.b64encode(packed.getvalue()).decode(),
        "width": round(small.width * _SCALE),
        "height": round(small.height * _SCALE),
    }


def _yaml(settings: Any) -> str:
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return yaml.dump(
        settings, None, dumper, sort_keys=False, allow_unicode=True, default_flow_style=None
    )


# An underscore inside a word marks nothing, so beta_vh can stay as it is.
_MARKS = re.compile(r"[\\`*\[\]<|$~&]|(?<![^\W_])_|_(?![^\W_])|^[#>+-]")


def paper_pages(contents: Contents) -> dict[str, str]:
    """Render a Markdown page for each paper, and their index, by file name."""
    pages = {"README.md": _markdown_page("index.md", run=contents)}
    for paper in contents.chapters:
        pages[f"{paper.name}.md"] = _markdown_page("paper.md", run=contents, paper=paper)
    return pages


def findings_block(contents: Contents, folder: str) -> str:
    """Render the counts and each paper's gravest finding, with links to the pages in `folder`."""
    return _markdown_page("findings.md", run=contents, folder=folder)


def _markdown_page(template: str, **values: Any) -> str:
    templates = _environment(autoescape=False)
    templates.filters.update(prose=_markdown)
    text = templates.get_template(template).render(**values)
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def _plain(text: str) -> str:
    return with_symbols(_MARKS.sub(r"\\\g<0>", text))


def _markdown(text: str) -> str:
    return "".join(
        "$`{}`$".format(piece.replace("|", r"\vert ")) if is_math else _plain(piece)
        for piece, is_math in pieces(" ".join(text.split()))
    )
