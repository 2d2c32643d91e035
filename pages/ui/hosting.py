"""What the server process does outside any page: starting up, erasing expired studies, response headers."""

import asyncio
import gc
import importlib
import pkgutil
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import net_util

from pages import ui
from pages.ui import demo, server, sign_in
from reliability_core import __version__
from reliability_core.errors import Refusal

HEADERS = {
    # Should a user's text ever slip through as Markdown, the browser still fetches nothing from elsewhere.
    "Content-Security-Policy": "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "object-src 'none'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_HOUR = 3600


def _with_headers(app: ASGIApp) -> ASGIApp:
    async def respond(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        await app(scope, receive, send_with_headers)

    return respond


MIDDLEWARE = [Middleware(_with_headers)]


def stop_address_lookups() -> None:
    """Streamlit asks an outside service for this machine's address when a browser of another origin connects.

    It has no setting against that.
    """
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    stop_address_lookups()
    sign_in.check_setup()
    _load_code()
    threading.Thread(target=demo.prepared, args=["en"], daemon=True).start()
    print(f"Motorlife {__version__} is at {_address()}", flush=True)
    purging = asyncio.create_task(_purge_hourly())
    try:
        yield
    finally:
        purging.cancel()


def _load_code() -> None:
    """Streamlit collects garbage after every run; walking the libraries' objects would take most of a run."""
    for module in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}."):
        importlib.import_module(module.name)
    gc.collect()
    gc.freeze()


async def _purge_hourly() -> None:
    while True:
        with suppress(Refusal):  # The store has logged the cause.
            await asyncio.to_thread(server.STORE.purge)
        await asyncio.sleep(_HOUR)


def _address() -> str:
    host, port, path = (st.get_option(f"server.{name}") for name in ("address", "port", "baseUrlPath"))
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{f'[{host}]' if ':' in str(host) else host}:{port}/{path.strip('/')}"
