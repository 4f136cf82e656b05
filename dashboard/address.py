"""Where the server listens."""

import errno
import ipaddress
import os
import socket

from boundbook.catalog.common.errors import BoundbookError, UsageError

USUAL_PORTS = range(8501, 8601)


def usable_port(host: str, asked: int | None) -> int:
    if not host.strip():
        raise UsageError("--host is empty; give an address, such as 127.0.0.1.")
    for port in [asked] if asked else USUAL_PORTS:
        try:
            with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
                if os.name == "posix":  # a port that was in use a moment ago is free
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind((host, port))
            return port
        except OSError as error:
            cause = error.strerror or str(error)
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise BoundbookError(
                    f"--host {host}: {cause}; give an address of this machine."
                ) from None
    raise BoundbookError(f"port {port}: {cause}; choose another with --port.")


def url(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
