"""MLflow's server, adjusted so that its pages put the cost first and keep the score columns.

``cvrp ui`` starts it with ``mlflow server --app-name cvrp``. Only the names of metrics change,
and only for MLflow's own pages. The store and the REST API under ``/api`` stay as they are.

- The pages draw the first metric that the server lists, so the scores are listed first.
- They sort charts by name, and put names with a slash first. So the curve ``best_cost`` is shown
  as ``cost_over_time``, and ``stages/NAME`` as ``within_stage.NAME``.
- They keep the chosen columns in the browser, so a script adds the scores there, once. It also
  chooses the menu for runs over that for language models, and keeps the assistant's panel closed.
"""

import json
import re
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from cvrp.runs.tracking.fields import CURVE, SCORES, STAGES
from cvrp.runs.tracking.mlflow_store import COLUMNS

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Message, Receive, Send], Awaitable[None]]

# How a stored metric's name is shown, or its start if that ends with a separator.
_SHOWN = {CURVE: "cost_over_time", STAGES: "within_stage."}
_STORED = {shown: stored for stored, shown in _SHOWN.items()}
# The fields of a request that hold a metric's name, and those that hold search expressions.
_NAME_FIELDS = ("metric_key", "metricKey")
_SEARCH_FIELDS = ("filter", "order_by", "orderBy")
# In a search expression: a metric's start, name and closing quote; or else any quoted text.
_TERM = re.compile(r"""(?<![\w.])(metrics?\.[`"]?)([\w./-]+)([`"]?)|'[^']*'|"[^"]*"|`[^`]*`""")
_METRIC_PATHS = ("/graphql", "/ajax-api/2.0/mlflow/runs/", "/ajax-api/2.0/mlflow/metrics/")
_SCRIPT = """<script>{
localStorage["mlflow.workflowType_v1"] ??= '"machine_learning"';
localStorage["mlflow.assistant.fab.autoOpenedOnFirstLoad_v1"] ??= "true";
const read = Storage.prototype.getItem;
Storage.prototype.getItem = function (key) {
  if (/-ExperimentPage-.*ComponentState$/.test(key) && !read.call(this, `cvrp:${key}`)) {
    const state = JSON.parse(read.call(this, key) ?? "{}");
    state.selectedColumns = [...new Set([...COLUMNS, ...(state.selectedColumns ?? [])])];
    this.setItem(key, JSON.stringify(state));
    this.setItem(`cvrp:${key}`, "columns added");
  }
  return read.call(this, key);
};
}</script>""".replace("COLUMNS", json.dumps(COLUMNS))


def create_app() -> App:
    """MLflow's ASGI application, with its security checks, behind the adjustments."""
    from mlflow.server.fastapi_app import app

    async def adjusted(scope: Message, receive: Receive, send: Send) -> None:
        if scope.get("path") == "/":
            # A browser's cached copy would lack the script.
            scope["headers"] = [pair for pair in scope["headers"] if not pair[0].startswith(b"if-")]
            await app(scope, receive, _rewriting(send, _with_script))
        elif scope.get("path", "").startswith(_METRIC_PATHS):
            receive = await _with_stored_names(scope, receive)
            await app(scope, receive, _rewriting(send, _with_scores_first))
        else:
            await app(scope, receive, send)

    return adjusted


def _with_script(page: bytes) -> bytes:
    return page.replace(b"<head>", b"<head>" + _SCRIPT.encode(), 1)


def _renamed(metric: str, names: dict[str, str]) -> str:
    for old, new in names.items():
        if metric == old or (old.endswith(("/", ".")) and metric.startswith(old)):
            return new + metric.removeprefix(old)
    return metric


def _with_scores_first(body: bytes) -> bytes:
    def adjust(entity: dict[str, Any]) -> dict[str, Any]:
        if isinstance(metrics := entity.get("metrics"), list):
            for metric in metrics:
                metric["key"] = _renamed(metric["key"], _SHOWN)
            order = {name: position for position, name in enumerate(SCORES)}
            metrics.sort(key=lambda metric: order.get(metric["key"], len(order)))
        return entity

    try:
        return json.dumps(json.loads(body, object_hook=adjust)).encode()
    except (ValueError, KeyError, TypeError):  # An error page, or a reply of another form.
        return body


async def _with_stored_names(scope: Message, receive: Receive) -> Receive:
    """Read a whole request, and put the metrics' stored names into its query and its body."""
    body, has_more = b"", True
    while has_more:
        message = await receive()
        body, has_more = body + message.get("body", b""), message.get("more_body", False)
    query = parse_qsl(scope["query_string"].decode(), keep_blank_values=True)
    scope["query_string"] = urlencode([(key, _as_stored(key, own)) for key, own in query]).encode()
    with suppress(ValueError):  # There is no body, or it is not JSON.
        body = json.dumps(_as_stored("", json.loads(body))).encode()
    scope["headers"] = _with_length(scope["headers"], body)
    unread = [{"type": "http.request", "body": body}]

    async def replay() -> Message:
        return unread.pop() if unread else await receive()

    return replay


def _as_stored(field: str, value: Any) -> Any:
    """A field of a request with the metrics' stored names. Other text, such as a note, stays."""

    def stored_term(term: re.Match[str]) -> str:
        if term[1] is None or (name := _renamed(term[2], _STORED)) == term[2]:
            return term[0]
        return f"{term[1]}{name}{term[3]}" if term[3] else f"{term[1]}`{name}`"

    if isinstance(value, dict):
        return {key: _as_stored(key, own) for key, own in value.items()}
    if isinstance(value, list):
        return [_as_stored(field, own) for own in value]
    if isinstance(value, str) and field in _NAME_FIELDS:
        return _renamed(value, _STORED)
    if isinstance(value, str) and field in _SEARCH_FIELDS:
        return _TERM.sub(stored_term, value)
    return value


def _rewriting(send: Send, rewrite: Callable[[bytes], bytes]) -> Send:
    """A ``send`` that holds the response back until it is whole, and then rewrites its body."""
    messages: list[Message] = []

    async def collect(message: Message) -> None:
        messages.append(message)
        if message["type"] == "http.response.body" and not message.get("more_body"):
            start, *parts = messages
            body = rewrite(b"".join(part.get("body", b"") for part in parts))
            await send(start | {"headers": _with_length(start["headers"], body)})
            await send({"type": "http.response.body", "body": body})

    return collect


def _with_length(headers: list[tuple[bytes, bytes]], body: bytes) -> list[tuple[bytes, bytes]]:
    kept = [pair for pair in headers if pair[0].lower() != b"content-length"]
    return [*kept, (b"content-length", str(len(body)).encode())]
