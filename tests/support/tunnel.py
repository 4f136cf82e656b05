"""A slow way to a local server, as through an SSH tunnel."""

import queue
import socket
import threading
import time
from contextlib import suppress


class Tunnel:
    """Websockets are delayed each way. Other requests pass at once, which saves time."""

    def __init__(self, port, delay):
        self._port, self.delay = port, delay
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = []
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self.is_down = False
        _start(self._accept)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._sockets.append(self._listener)
        self.cut()
        for each in self._sockets:
            each.close()

    def cut(self):
        """End all connections, and refuse new ones while `is_down`."""
        self.is_down = True
        _shut(*self._sockets)

    def _accept(self):
        with suppress(OSError):
            while True:
                _start(self._connect, self._listener.accept()[0])

    def _connect(self, client):
        self._sockets.append(client)
        if self.is_down:
            _shut(client)
            return
        with suppress(OSError):
            is_websocket = b"/_stcore/stream" in client.recv(200, socket.MSG_PEEK)
            self._sockets.append(server := socket.create_connection(("127.0.0.1", self._port)))
            for source, target in ((client, server), (server, client)):
                pieces = queue.SimpleQueue()
                _start(_receive, source, pieces, self.delay * is_websocket)
                _start(_send, target, pieces)


def _receive(source, pieces, delay):
    with suppress(OSError):
        while piece := source.recv(65536):
            pieces.put((time.monotonic() + delay, piece))
    pieces.put(None)


def _send(target, pieces):
    with suppress(OSError):
        for due, piece in iter(pieces.get, None):
            time.sleep(max(0, due - time.monotonic()))
            target.sendall(piece)
    _shut(target)


def _shut(*sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)


def _start(function, *arguments):
    threading.Thread(target=function, args=arguments, daemon=True).start()
