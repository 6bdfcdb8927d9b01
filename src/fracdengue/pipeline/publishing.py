"""Write the report, and the papers' pages for the manual."""

from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.pipeline.gathering import gather
from fracdengue.pipeline.schema import Config
from fracdengue.progress import notify
from fracdengue.report.pages.contents import Contents
from fracdengue.report.pages.rendering import paper_pages, report_html
from fracdengue.storage import write_text

_QUICK = "The papers' pages cannot come from a quick run. Make `docs` without quick."
_STAND_IN = (
    "The papers' pages cannot come from stand-in data. Put the San Juan file in the folder that "
    "FRACDENGUE_DATA names, and make `docs` again."
)


def write_report(contents: Contents, path: str) -> None:
    write_text(path, report_html(contents))


def write_docs(config: str, studies: list[str], claims: list[str], folder: Path) -> None:
    """Refuses results that must not be cited, and then leaves the pages as they were."""
    if Config.model_validate_json(config).quick:
        raise InputError(_QUICK)
    contents = gather(config, studies, *claims)
    if contents.quick or contents.stand_in:
        raise InputError(_QUICK if contents.quick else _STAND_IN)
    pages = paper_pages(contents)
    for name, text in pages.items():
        write_text(folder / name, text)
    notify(f"Wrote {len(pages)} pages in {folder}.")
