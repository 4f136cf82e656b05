"""The web server.

It runs inside the command's own process, so no server outlives the command, and the database's
password is never handed over in arguments, the environment or a file.
"""

import gc
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from boundbook.catalog.storage.database import Database
from boundbook.dashboard import address

# These override the user's own Streamlit configuration, which was written for other apps.
_OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",  # a traceback shows the server's paths
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "global.developmentMode": False,
    "logger.hideWelcomeMessage": True,  # which would ask an outside host for this one's address
    "logger.level": "error",
    "runner.fastReruns": True,  # a new address ends the work on the one before
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,
    "server.baseUrlPath": "",
    "server.enableAgentApi": False,
    "server.enableStaticServing": False,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.sslCertFile": "",
    "server.sslKeyFile": "",
    "theme.base": "light",
    "theme.baseFontSize": 15,
    "theme.font": "sans-serif",
    "theme.primaryColor": "#0072b2",
}

_log = logging.getLogger("boundbook")


def serve(database: Database, port: int | None, host: str) -> None:
    port = address.usable_port(host, port)

    # These take seconds to load, for which a refusal of the address need not wait.
    import streamlit as st
    from starlette.middleware import Middleware

    from boundbook.catalog.warehouse.browse import LiveWarehouse
    from boundbook.catalog.warehouse.browse.overview import sizes
    from boundbook.dashboard import downloads, frame, source
    from boundbook.dashboard.guard import Guard

    @asynccontextmanager
    async def announce(_app: st.App) -> AsyncIterator[None]:
        url = address.url(host, port)
        _log.info("The dashboard of %s is at %s (Ctrl-C ends it).", database, url)
        if not sizes(live)["graphs"]:
            state = "There is no such database yet" if database.is_missing else "It is empty"
            _log.info("%s; the pages show what is stored in it from now on.", state)
            if demo := live.demo_nearby():
                _log.info("For the demo's results, type: boundbook --db %s dashboard", demo)
        yield

    with LiveWarehouse(database) as live:
        source.publish(live)
        frame.prepare()
        gc.freeze()  # the collector need not walk the libraries again for every page
        st.App(
            Path(__file__).with_name("script.py"),
            lifespan=announce,
            routes=[downloads.ROUTE],
            middleware=[Middleware(Guard, local_only=address.is_loopback(host))],
        ).run(config={**_OPTIONS, "server.address": host, "server.port": port})
