import hashlib
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from cvrp import InputError
from cvrp.instances.public.catalog import Listing
from cvrp.instances.public.download import fetch
from tests.examples import RAYS


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A listing whose file is on a loopback server, and the requests that it has had."""
    monkeypatch.delenv("CVRP_DATA")
    monkeypatch.setenv("CVRP_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(RAYS.encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"http://127.0.0.1:{server.server_port}/rays.vrp"
        sha256 = hashlib.sha256(RAYS.encode()).hexdigest()
        yield Listing("rays", "toys", "", url, "file", 4, sha256), requests
        server.shutdown()


def test_a_file_is_downloaded_once_and_again_if_it_is_damaged(served):
    listing, requests = served
    assert fetch(listing).read_text() == fetch(listing).read_text() == RAYS
    assert len(requests) == 1
    fetch(listing).write_text("damaged")
    assert fetch(listing).read_text() == RAYS


def test_a_file_with_the_wrong_hash_is_not_kept(served, tmp_path):
    with pytest.raises(InputError, match="sha256"):
        fetch(replace(served[0], sha256="0" * 64))
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]


def test_without_a_connection_the_message_names_the_url_and_the_offline_folder(served):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/rays.vrp"
        with pytest.raises(InputError, match=f"{url}.*CVRP_DATA"):
            fetch(replace(served[0], url=url))


def test_the_offline_folder_replaces_downloads(served, tmp_path, monkeypatch):
    listing, requests = served
    monkeypatch.setenv("CVRP_DATA", str(tmp_path))
    with pytest.raises(InputError, match="is missing"):
        fetch(listing)
    (tmp_path / "toys").mkdir()
    (tmp_path / "toys/rays.vrp").write_text(RAYS)
    assert fetch(listing) == tmp_path / "toys/rays.vrp"
    assert not requests
