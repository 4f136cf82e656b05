"""What differs on other systems, as far as any system can try it."""

import os
import subprocess
import sys

from boundbook.catalog.common import process_tree
from tests.support.campaigns import CYCLE, wait_until
from tests.support.graphs import store

PARENT = "import subprocess, sys; subprocess.run([sys.executable, '-c', 'input()'])"


def test_a_log_keeps_its_letters_in_any_locale(cli, database, tmp_path):
    store(database, cycle=CYCLE)
    (tmp_path / "loud.py").write_text("def solve(graph):\n    print('Östergård: ω')", "utf-8")
    cli.environment["PYTHONIOENCODING"] = "cp1252"
    (run,) = cli.rows("run", "--problem", "clique", "--graphs", "*", "--solver", "loud.py:solve")
    assert cli.rows("show", run["run_id"])[0]["log"] == "Östergård: ω\n"


def test_descendants_are_found_and_ended_without_linuxs_lists(monkeypatch):
    monkeypatch.setattr(process_tree, "_PROC_LISTS_CHILDREN", False)
    with subprocess.Popen([sys.executable, "-c", PARENT], stdin=subprocess.PIPE) as parent:
        (child,) = wait_until(lambda: process_tree.descendants(parent.pid))
        assert child in process_tree.descendants(os.getpid())
        process_tree.kill_descendants(parent.pid)
        assert parent.wait(60) == 0
