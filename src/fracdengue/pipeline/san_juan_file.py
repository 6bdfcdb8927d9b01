"""Find or fetch the San Juan case file, which is not ours to ship.

Weekly cases in the San Juan-Carolina-Caguas area, 1990 to 2013, published by the Puerto Rico
Department of Health and the CDC for the 2015 Dengue Forecasting Project (CC BY 4.0).
"""

import json
import os
from pathlib import Path

from fracdengue.errors import InputError
from fracdengue.progress import notify
from fracdengue.storage import cache_folder, checksum, replacing
from fracdengue.studies.settings import OBSERVED

FILE_NAME = "san_juan_testing_data.csv"
URL = (
    "https://raw.githubusercontent.com/cdcepi/dengue-forecasting-project-2015/"
    f"6ab36c9d516608cecee3d40ce0290667f9e955b3/Dengue_data/{FILE_NAME}"
)
SHA256 = "df20edb176a65ace3e6a75844a4d0a87e300d605e277e307d9afecf45a5f2a09"

TIMEOUT_SECONDS = 30
MAX_BYTES = 1_000_000


def is_offline() -> bool:
    return os.environ.get("FRACDENGUE_OFFLINE", "").lower() not in ("", "0", "false", "no")


def local_copy() -> Path | None:
    folders = [os.environ.get("FRACDENGUE_DATA"), cache_folder("data")]
    copies = (Path(folder).expanduser() / FILE_NAME for folder in folders if folder)
    return next(filter(Path.is_file, copies), None)


def obtain(url: str = URL, sha256: str = SHA256) -> Path | None:
    """A verified copy: from FRACDENGUE_DATA, else the cache, else the publisher. None if none."""
    path = local_copy()
    if path is None:
        return None if is_offline() else _download(url, sha256)
    if checksum(path) != sha256:
        raise InputError(
            f"{path} is not the published file: its SHA-256 differs. Delete it, or replace it "
            f"with an unedited copy of {url}."
        )
    return path


def request(provenance: Path) -> str:
    """A rule's param that changes only when a stand-in might now be replaced by observations."""
    try:
        earlier = json.loads(provenance.read_text("utf-8"))
    except (OSError, ValueError):
        return "first"
    can_improve = local_copy() or (earlier["offline"] and not is_offline())
    retry = earlier["source"] != OBSERVED and can_improve
    return earlier["request"] + (", again" if retry else "")


def _download(url: str, sha256: str) -> Path | None:
    from http.client import HTTPException
    from urllib.request import urlopen

    path = cache_folder("data") / FILE_NAME
    notify(f"Downloading {url}")
    try:
        with replacing(path) as scratch, urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            scratch.write_bytes(response.read(MAX_BYTES))
            if checksum(scratch) != sha256:
                raise OSError("what arrived has the wrong SHA-256")
    except (OSError, HTTPException) as error:
        notify(f"Warning: the download failed: {error}.")
        return None
    return path
