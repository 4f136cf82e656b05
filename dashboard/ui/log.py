"""What a solver wrote."""

import re

from markupsafe import Markup

from boundbook.dashboard.downloads import offer
from boundbook.dashboard.ui import text

MOST_CHARACTERS = 50_000

_TERMINAL_CODES = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(\x07|\x1b\\)|[ -/]*[0-~])")


def show(log: str, is_running: bool) -> None:
    if not log:
        text.section("Log")
        text.remark(f"The solver {'has written nothing yet' if is_running else 'wrote nothing'}.")
        return
    log = re.sub(r"\r\n?", "\n", _TERMINAL_CODES.sub("", log))
    text.show(text.bar("Log", offer("log", txt=lambda: log)))
    if is_running:
        text.remark("This is the end of the log so far.")
    elif len(log) > MOST_CHARACTERS:
        text.remark("This is the end of the log; the download has all of it.")
    box = Markup('<div class="bb-log" tabindex="0"><pre>{}</pre></div>')
    text.show(box.format(log[-MOST_CHARACTERS:]))
