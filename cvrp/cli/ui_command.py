"""``ui``: MLflow's dashboard, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from pathlib import Path

from cvrp.cli.arguments import split_words, typed
from cvrp.config.sweep import default_uri
from cvrp.errors import InputError
from cvrp.runs.layout import mlflow_database
from cvrp.runs.tracking.mlflow_store import (
    embedded_uri,
    mlflow_environment,
    open_client,
    without_password,
)
from cvrp.runs.tracking.sqlite_store import update_stores

_HOST, _USUAL_PORT = "127.0.0.1", 5000
_START_SECONDS = 120


def main(words: list[str]) -> int:
    options = split_words(words, ["output", "port", "tracking.uri"])
    output = Path(options.get("output", "runs")).expanduser().absolute()
    uri = options.get("tracking.uri") or default_uri()
    update_stores(output, uri)
    if uri and uri.startswith("http"):
        print(f"That server has its own dashboard: {without_password(uri)}")
        return 0
    if not uri and not mlflow_database(output).is_file():
        raise InputError(f"there are no tracked runs in {output}; run something, or set output=")
    uri = uri or embedded_uri(output)
    port = _free_port(options.get("port"))
    address = f"http://{_HOST}:{port}/{_latest_runs(uri)}"

    output.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server = _start_server(uri, output, port)
    try:
        if _wait_for(server, port):
            print(f"Dashboard: {address}  (Ctrl-C stops it)", flush=True)
            if sys.stdout.isatty() and (sys.platform != "linux" or os.environ.get("DISPLAY")):
                webbrowser.open(address)
            server.wait()
        print(f"error: the dashboard stopped; see {output / 'ui.log'}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 0
    finally:
        server.terminate()
        server.wait()


def _latest_runs(uri: str) -> str:
    """The dashboard's page for the newest experiment."""
    try:
        experiments = open_client(uri).search_experiments(order_by=["creation_time DESC"])
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
        raise InputError(without_password(f"cannot open MLflow at {uri}: {cause}")) from error
    if not experiments:
        return ""
    return f"#/experiments/{experiments[0].experiment_id}/runs?workflowType=machine_learning"


def _free_port(chosen: str | None) -> int:
    if chosen is not None and not (type(typed(chosen)) is int and 0 <= int(chosen) < 2**16):
        raise InputError(f"port must be a number up to 65535, not '{chosen}'")
    for port in [_USUAL_PORT, 0] if chosen is None else [int(chosen)]:
        try:
            with socket.create_server((_HOST, port)) as probe:
                return probe.getsockname()[1]
        except OSError:
            continue
    raise InputError(f"port {chosen} is in use; choose another port=")


def _start_server(uri: str, output: Path, port: int) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "mlflow", "server", "--app-name", "cvrp", "--workers", "1"]
    command += ["--host", _HOST, "--port", str(port)]
    # The URI goes through the environment, where other users cannot read a password in it.
    environment = mlflow_environment() | {
        "MLFLOW_BACKEND_STORE_URI": uri,
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
    }
    folder = Path.cwd() if uri != embedded_uri(output) else output
    with (output / "ui.log").open("wb") as log:
        return subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log)


def _wait_for(server: subprocess.Popen[bytes], port: int) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection((_HOST, port), timeout=1).close()
            return True
        except OSError:
            time.sleep(0.2)
    return False
