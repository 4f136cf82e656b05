"""Fetching a URL."""

from http.client import HTTPException
from typing import IO
from urllib import error, parse, request

from boundbook.catalog.formats.parsing.document import BLOCK_BYTES
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.ingest.content import check_unpacked

_SILENT_SECONDS = 60


def download(url: str, target: IO[bytes]) -> None:
    # urllib's own opener would also follow a redirect to FTP.
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler(),
        request.HTTPHandler(),
        request.HTTPSHandler(),
        request.HTTPRedirectHandler(),
        request.HTTPDefaultErrorHandler(),
        request.HTTPErrorProcessor(),
        request.UnknownHandler(),
    ):
        opener.add_handler(handler)
    opener.addheaders = [("User-Agent", "boundbook")]
    try:
        parts = parse.urlsplit(url)
        if parts.scheme not in ("http", "https") or "@" in parts.netloc:
            raise Unreadable(
                "only http and https without a password are fetched; download it first."
            )
        with opener.open(
            parse.quote(url, "%/:=&?~#+!$,;'@()*[]"), timeout=_SILENT_SECONDS
        ) as reply:
            declared = reply.length or 0
            check_unpacked(declared)
            while chunk := reply.read(BLOCK_BYTES):
                target.write(chunk)
                check_unpacked(target.tell())
    except error.HTTPError as failure:
        raise Unreadable(f"the server answers {failure.code} {failure.reason}.") from None
    except error.URLError as failure:
        raise Unreadable(f"cannot be fetched ({failure.reason}).") from None
    except ValueError:
        raise Unreadable("is not a valid URL.") from None
    except (HTTPException, TimeoutError, ConnectionError) as failure:
        raise Unreadable(f"the download failed ({type(failure).__name__}); try again.") from None
    if target.tell() < declared:
        raise Unreadable(
            f"the download is cut short at {target.tell()} of {declared} bytes; try again."
        )
