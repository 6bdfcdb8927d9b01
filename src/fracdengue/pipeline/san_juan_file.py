"""Find or fetch the San Juan case file, which is not ours to ship.

Weekly cases in the San Juan-Carolina-Caguas area, 1990 to 2013, published by the Puerto Rico
Department of Health and the CDC for the 2015 Dengue Forecasting Project (CC BY 4.0).
"""

import hashlib
import json
import os
import time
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
SIZE = 52_409

TIMEOUT_SECONDS = 30
MAX_BYTES = 1_000_000
ATTEMPTS = 4
#: In seconds. The wait doubles, unless the server names one; past the longest, we give up.
FIRST_WAIT, LONGEST_WAIT = 1.0, 30.0


def is_offline() -> bool:
    return os.environ.get("FRACDENGUE_OFFLINE", "").lower() not in ("", "0", "false", "no")


def local_copy() -> Path | None:
    folders = [os.environ.get("FRACDENGUE_DATA"), cache_folder("data")]
    copies = (Path(folder).expanduser() / FILE_NAME for folder in folders if folder)
    return next(filter(Path.is_file, copies), None)


def obtain(url: str = URL, sha256: str = SHA256, size: int = SIZE) -> Path | None:
    """A verified copy: from FRACDENGUE_DATA, else the cache, else the publisher. None if none."""
    path = local_copy()
    if path and path.parent == cache_folder("data") and checksum(path) != sha256:
        notify(f"Warning: the cached {FILE_NAME} is damaged, and has been deleted.")
        path.unlink()
        path = None
    if path is None:
        return None if is_offline() else _download(url, sha256, size)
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
    if not isinstance(earlier, dict) or not {"offline", "source", "request"} <= earlier.keys():
        return "first"
    can_improve = local_copy() or (earlier["offline"] and not is_offline())
    retry = earlier["source"] != OBSERVED and can_improve
    return earlier["request"] + (", again" if retry else "")


class _Transient(OSError):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


def _download(url: str, sha256: str, size: int) -> Path | None:
    notify(f"Downloading {url}")
    for attempt in range(1, ATTEMPTS + 1):
        try:
            content = _fetch(url, size)
            if hashlib.sha256(content).hexdigest() != sha256:
                raise OSError("the reply is not the published file: its SHA-256 differs")
            with replacing(path := cache_folder("data") / FILE_NAME) as scratch:
                scratch.write_bytes(content)
            return path
        except _Transient as error:
            wait = FIRST_WAIT * 2 ** (attempt - 1) if error.wait is None else error.wait
            cause = str(error) + f", and asked for a wait of {wait:.0f} s" * (wait > LONGEST_WAIT)
            if attempt == ATTEMPTS or wait > LONGEST_WAIT:
                break
            notify(f"Trying again in {wait:.0f} s: {error}.")
            time.sleep(wait)
        except OSError as error:
            cause = str(error)
            break
    notify(f"Warning: the download failed at attempt {attempt}: {cause}.")
    return None


def _fetch(url: str, size: int) -> bytes:
    from http.client import HTTPException
    from urllib.error import HTTPError
    from urllib.request import urlopen

    try:
        with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            content, announced = response.read(MAX_BYTES), response.headers["Content-Length"] or ""
    except HTTPError as error:
        cause = f"the server answered {error.code} {error.reason}"
        if error.code == 429 or error.code >= 500:
            raise _Transient(cause, _seconds(error.headers["Retry-After"] or "")) from None
        raise OSError(cause) from None
    except (HTTPException, ConnectionError) as error:
        raise _Transient(f"the reply was cut off ({type(error).__name__})") from None
    except TimeoutError:
        raise _Transient(f"the reply stalled for {TIMEOUT_SECONDS} s") from None
    expected = min(int(announced), MAX_BYTES) if announced.isdecimal() else size
    if len(content) < expected:
        raise _Transient(f"the reply was cut off after {len(content)} of {expected} bytes")
    return content


def _seconds(retry_after: str) -> float | None:
    """The header is a number of seconds, or a date."""
    from email.utils import parsedate_to_datetime

    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return max(0.0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    except ValueError:
        return None
