"""Which requests reach Streamlit. The app behind the guard is a stand-in, and no socket is used."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.responses import PlainTextResponse

from boundbook.dashboard.guard import CONTENT_POLICY, Guard


def answer(kind, local_only=True, **headers):
    """The first message that is sent back."""
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": kind, "headers": [(k.encode(), v.encode()) for k, v in headers.items()]}
    guard = Guard(PlainTextResponse("a page"), local_only)
    with ThreadPoolExecutor(1) as pool:  # in this thread, the browser may have an event loop
        pool.submit(asyncio.run, guard(scope, None, send)).result()
    return sent[0]


@pytest.mark.parametrize("host", ["127.0.0.1:8501", "localhost:9000", "[::1]:8501"])
def test_its_own_pages_are_served_and_may_fetch_from_nowhere_else(host):
    """Also through an SSH tunnel, whose port is another."""
    start = answer("http", host=host, origin=f"http://{host}")
    assert start["status"] == 200
    assert (b"content-security-policy", CONTENT_POLICY.encode()) in start["headers"]


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "127.0.0.1:8501", "origin": "http://other.invalid"},
        {"host": "127.0.0.1:8501", "origin": "null"},
        {"host": "other.invalid:8501", "origin": "http://other.invalid:8501"},
        {"host": "[broken"},
        {},
    ],
)
def test_another_sites_pages_are_refused(headers):
    assert answer("http", **headers)["status"] == 403
    assert answer("websocket", **headers) == {"type": "websocket.close"}


def test_a_dashboard_that_was_opened_to_others_answers_under_any_name():
    assert answer("http", local_only=False, host="lab.invalid:8501")["status"] == 200
