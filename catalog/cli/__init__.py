"""The command line: one file per group of commands, and no logic.

A command imports what it needs when it is called, so that `--help` answers at once.
"""

import atexit
import gc
import io
import logging
import os
import sys

from boundbook.catalog.cli.app import app
from boundbook.catalog.cli.common import say
from boundbook.catalog.common.errors import BoundbookError, UsageError


class _Say(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


def main() -> None:
    atexit.register(gc.freeze)  # the collector need not walk all the libraries on the way out
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names beyond the locale's letters
    log = logging.getLogger("boundbook")
    log.addHandler(_Say())
    log.setLevel(logging.INFO)
    log.propagate = False
    try:
        # On Windows, Typer would replace the pattern in `--graphs *` by the folder's files.
        app(prog_name="boundbook", windows_expand_args=False)
    except BoundbookError as error:
        for number, line in enumerate(str(error).splitlines()):
            say(line if number else f"Error: {line}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(f"Error: {error.filename}: {error.strerror}." if error.filename else f"Error: {error}")
        sys.exit(1)
