"""Starting one of our modules in a new interpreter."""

import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).parents[4]

OUT_OF_REACH_OF_CTRL_C: dict[str, Any]
if sys.platform == "win32":
    OUT_OF_REACH_OF_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    OUT_OF_REACH_OF_CTRL_C = {"start_new_session": True}


def start(
    module: str, argument: str, environment: Mapping[str, str], **options: Any
) -> subprocess.Popen[bytes]:
    """Calls the module's `main`. It gets this copy of boundbook, whichever is installed."""
    script = f"import sys; sys.path.insert(0, {str(_ROOT)!r}); from {module} import main; main()"
    python = sys.executable
    if sys.platform == "win32":
        # A virtual environment's python.exe only starts the real one, and would stand between
        # us and the process that we measure and end. multiprocessing steps over it likewise.
        environment = {**environment, "__PYVENV_LAUNCHER__": python}
        python = getattr(sys, "_base_executable", python)
    return subprocess.Popen([python, "-P", "-c", script, argument], env=environment, **options)
