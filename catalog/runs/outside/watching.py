"""Following an outside program from its start to its end."""

import codecs
import io
import queue
import signal
import time
from contextlib import suppress

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.implementation import Measured
from boundbook.catalog.runs.outside.child import Child
from boundbook.catalog.runs.outside.description import Description
from boundbook.catalog.runs.outside.output import OutputReader
from boundbook.solvers.context import Context

_POLL_SECONDS = 0.005
_LINGER_SECONDS = 0.1
"""How long the output stays open after the program's end, for a filter that is still writing."""
_UNFLUSHED = (
    "it was ended at its limit, and {}. If it prints as it goes, that output was lost in a buffer:"
    " call fflush(stdout) after each line, or set terminal = true under [output]"
)


class Watch:
    def __init__(
        self, description: Description, child: Child, reader: OutputReader, context: Context
    ) -> None:
        self._output = description.output
        self._name = description.name
        self._child = child
        self._reader = reader
        self._context = context
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._decoder = io.IncrementalNewlineDecoder(decoder, translate=True)
        self._unfinished_line = ""
        self._is_open = True
        self._asked_to_end = False

    def run(self) -> Measured:
        self._child.start()
        while self._child.exit_code is None:
            self._step()
        seconds, ended_at = self._context.elapsed, time.monotonic()
        while self._is_open and (
            time.monotonic() < ended_at + _LINGER_SECONDS or not self._child.output.empty()
        ):
            self._step()
        # A script may have ended before its solver. Anything else that it left behind is killed.
        is_silent = not self._reader.has_answer and self._child.exit_code in self._output.exit_codes
        while self._is_open and (self._asked_to_end or is_silent):
            self._step()
            seconds = self._context.elapsed
        while self._asked_to_end and self._child.has_survivors():
            self._step()
        self._child.kill()
        while self._is_open:
            self._step()
        advice = self._conclude()
        return Measured(seconds, self._reader.seconds, self._child.peak_memory, advice)

    def _step(self) -> None:
        if self._context.expired and not self._asked_to_end and self._child.has_survivors():
            # It can still print what it has. If it will not end, its worker is killed.
            self._asked_to_end = True
            self._child.ask_to_end()
        with suppress(queue.Empty):
            # Once the output has ended, the exit is a moment away.
            chunk = self._child.output.get(timeout=_POLL_SECONDS / (1 if self._is_open else 10))
            self._is_open = bool(chunk)
            text = self._unfinished_line + self._decoder.decode(chunk, final=not chunk)
            *lines, self._unfinished_line = text.split("\n")
            if lines:
                self._context.log("\n".join(lines))
            for line in lines:
                self._reader.read(line, self._context)
        self._child.poll()

    def _conclude(self) -> str | None:
        """Take what a program that ended well has printed as whole. Returns any advice."""
        code, last_line = self._child.exit_code, self._unfinished_line
        if self._asked_to_end and code == -signal.SIGTERM and self._child.exit_codes_below:
            code = self._child.exit_codes_below[-1]
        if last_line:
            self._context.log(last_line)
        if code in self._output.exit_codes:
            if last_line:
                self._reader.read(last_line, self._context)
            self._reader.finish(self._context)
        elif not self._asked_to_end:
            raise BoundbookError(f"{self._name} {_how_it_ended(code or 0)}")
        elif last_line:  # which may have been cut off in the middle of a number
            return _UNFLUSHED.format("its output breaks off within a line")
        elif not self._reader.has_answer and not self._output.terminal:
            return _UNFLUSHED.format("had printed no answer")
        return None


def _how_it_ended(code: int) -> str:
    with suppress(ValueError):
        return f"died of {signal.Signals(-code).name}"
    return f"ended with exit status {code}"
