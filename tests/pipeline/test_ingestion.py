"""The two series: reading, downloading (from this machine only), and the stand-in."""

import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from fracdengue.errors import InputError
from fracdengue.pipeline import san_juan_file
from fracdengue.pipeline.ingestion import ingest_bangladesh, ingest_san_juan
from fracdengue.studies.observations import read_observations
from tests.pipeline.checkout import ROOT

CONTENT = b"week,cases\n1,2\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """No copy of the file anywhere."""
    monkeypatch.delenv("FRACDENGUE_DATA", raising=False)
    monkeypatch.setattr(san_juan_file, "cache_folder", lambda name: tmp_path / name)
    return tmp_path / "data"


@pytest.fixture
def publisher(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests.append(self.path)
            # A path lists the replies in turn, and the last one repeats.
            replies = self.path[1:].split(",")
            reply, _, wait = replies[min(len(server.requests), len(replies)) - 1].partition("+")
            self.send_response(int(reply) if reply.isdecimal() else 200)
            if wait:
                self.send_header("Retry-After", wait)
            if reply != "unannounced":
                self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            short = dict.fromkeys(("cut", "unannounced"), CONTENT[:5])
            self.wfile.write({**short, "other": CONTENT[::-1]}.get(reply, CONTENT))

        def log_message(self, *_):
            pass

    monkeypatch.setenv("FRACDENGUE_OFFLINE", "0")
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.waits = []
        monkeypatch.setattr(san_juan_file.time, "sleep", server.waits.append)
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_the_file_is_downloaded_once(cache, publisher):
    for _ in range(2):
        assert san_juan_file.obtain(f"{publisher.url}/file", SHA256).read_bytes() == CONTENT
    assert publisher.requests == ["/file"]


@pytest.mark.parametrize(
    ("replies", "requests", "cause"),
    [
        ("404", 1, "404 Not Found"),
        ("other", 1, "SHA-256 differs"),
        ("cut", 4, "cut off after 5 of 15 bytes"),
        ("unannounced", 4, "cut off after 5 of 15 bytes"),
        ("503", 4, "503 Service Unavailable"),
        ("429+3600", 1, "asked for a wait of 3600 s"),
    ],
)
def test_a_failed_download_names_its_cause(cache, publisher, replies, requests, cause, capsys):
    assert san_juan_file.obtain(f"{publisher.url}/{replies}", SHA256, len(CONTENT)) is None
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert len(publisher.requests) == requests and not list(cache.glob("*"))


def test_a_download_is_tried_again_after_the_wait_that_is_asked_for(cache, publisher):
    path = san_juan_file.obtain(f"{publisher.url}/429+7,500,cut,file", SHA256, len(CONTENT))
    assert path.read_bytes() == CONTENT and publisher.waits == [7, 2, 4]


def test_a_damaged_copy_in_the_cache_is_fetched_again(cache, publisher):
    cache.mkdir()
    (cache / san_juan_file.FILE_NAME).write_bytes(CONTENT[:3])
    assert san_juan_file.obtain(f"{publisher.url}/file", SHA256).read_bytes() == CONTENT


def test_offline_asks_nobody(cache, publisher, monkeypatch):
    monkeypatch.setenv("FRACDENGUE_OFFLINE", "1")
    assert san_juan_file.obtain(f"{publisher.url}/file", SHA256) is None
    assert not publisher.requests


def test_an_edited_copy_is_refused(cache, tmp_path, monkeypatch):
    (tmp_path / san_juan_file.FILE_NAME).write_bytes(CONTENT)
    monkeypatch.setenv("FRACDENGUE_DATA", str(tmp_path))
    with pytest.raises(InputError, match="is not the published file"):
        san_juan_file.obtain()


def ingested(folder):
    """The series, and whether the rule would now run again."""
    provenance = folder / "san_juan.json"
    request = san_juan_file.request(provenance)
    ingest_san_juan(request, folder / "san_juan.csv")
    return read_observations(folder / "san_juan.csv"), san_juan_file.request(provenance) != request


def test_the_stand_in_is_announced_and_kept_while_offline(cache, tmp_path, capsys, monkeypatch):
    series, reruns = ingested(tmp_path)
    assert len(series) == 4 * 52 and set(series["source"]) == {"simulated"} and not reruns
    assert "stand-in" in capsys.readouterr().err
    monkeypatch.setenv("FRACDENGUE_OFFLINE", "0")
    assert san_juan_file.request(tmp_path / "san_juan.json") != "first"


def test_the_real_file_replaces_the_stand_in_for_good(shared_data, cache, tmp_path, monkeypatch):
    ingested(tmp_path)
    monkeypatch.setenv("FRACDENGUE_DATA", str(shared_data))
    series, reruns = ingested(tmp_path)
    lines = (shared_data / san_juan_file.FILE_NAME).read_text().splitlines()
    assert len(series) == len(lines) - 1 and set(series["source"]) == {"observed"} and not reruns
    origin = json.loads((tmp_path / "san_juan.json").read_text())
    assert origin["sha256"] == san_juan_file.SHA256
    monkeypatch.delenv("FRACDENGUE_DATA")
    assert san_juan_file.request(tmp_path / "san_juan.json") == origin["request"] != "first"


def test_bangladesh_keeps_partial_and_missing_months_apart(tmp_path):
    ingest_bangladesh(ROOT / "resources/bangladesh.csv", tmp_path / "series.csv")
    months = read_observations(tmp_path / "series.csv").set_index("start")
    assert len(months) == 11 * 12
    assert months["cases"]["2022-11-01"] > 0 and not months["complete"]["2022-11-01"]
    assert months["cases"].isna()["2022-12-01"] and not months["complete"]["2022-12-01"]
    assert months["complete"]["2022-10-01"]
