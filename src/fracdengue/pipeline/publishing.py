"""Write the report, and the parts of the manual that follow from a run."""

import re
from collections.abc import Sequence
from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.pipeline.gathering import gather
from fracdengue.pipeline.schema import Config
from fracdengue.progress import notify
from fracdengue.report.pages.contents import Contents
from fracdengue.report.pages.rendering import findings_block, paper_pages, report_html
from fracdengue.storage import write_text

PAGES, README = Path("docs", "papers"), Path("README.md")

_MARK = "<!-- written by the target docs: "
_QUICK = "The papers' pages cannot come from a quick run. Make `docs` without quick."
_STAND_IN = (
    "The papers' pages cannot come from stand-in data. Put the San Juan file in the folder that "
    "FRACDENGUE_DATA names, and make `docs` again."
)


def write_report(contents: Contents, path: str, cores: int = 1) -> None:
    write_text(path, report_html(contents, cores))


def write_docs(config: str, studies: Sequence[str], verdicts: Sequence[str], stages: str) -> None:
    """Rewrite the papers' pages and the README's marked blocks, in the working folder.

    `verdicts` is claims.csv and findings.csv, and `stages` a Mermaid chart. Results that must not
    be cited are refused, and then nothing is written.
    """
    if Config.model_validate_json(config).quick:
        raise InputError(_QUICK)
    claims, findings = verdicts
    contents = gather(config, studies, claims, findings)
    if contents.quick or contents.stand_in:
        raise InputError(_QUICK if contents.quick else _STAND_IN)
    pages = {PAGES / name: text for name, text in paper_pages(contents).items()}
    message = f"Wrote {len(pages)} pages in {PAGES}"
    if README.is_file() and _MARK.encode() in (marked := README.read_bytes()):
        text = with_block(marked.decode(), "stages", f"```mermaid\n{stages}```\n")
        pages[README] = with_block(text, "findings", findings_block(contents, PAGES.as_posix()))
        message += f", and the marked blocks of {README}"
    for path, text in pages.items():
        write_text(path, text)
    notify(f"{message}.")


def with_block(text: str, name: str, block: str) -> str:
    """Replace what stands between a block's two markers. Text with neither is left as it is."""
    begin, end = f"{_MARK}{name} -->", f"<!-- end of {name} -->"
    found = re.findall(f"{begin}|{end}", text)
    if not found:
        return text
    if found != [begin, end]:
        raise InputError(f"{README} needs {begin} once, and after it {end} once. Mend the markers.")
    newline = "\r\n" if "\r\n" in text else "\n"
    between = f"\n{block}".replace("\n", newline)
    return text.partition(begin)[0] + begin + between + end + text.partition(end)[2]
