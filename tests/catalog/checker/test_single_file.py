"""`check.py`, as a referee runs it."""

import ast
import json
import subprocess
import sys
from collections import Counter

import pytest

from boundbook.catalog.checker import single_file
from tests.support.certificates import written

PATH = "c a path\np edge 3 2\nn 2 5\ne 1 2\ne 2 3\n"
RUN = {"run_id": "a", "graph": "path.clq", "problem": "b-coloring", "params": {}, "value": 2}
RUN |= {"solution": "colours", "bound": 2, "certificate": "proof"}


@pytest.fixture
def run_checker(tmp_path):
    (tmp_path / "check.py").write_text(single_file.text(), encoding="utf-8")
    (tmp_path / "path.clq").write_text(PATH)
    (tmp_path / "colours").write_text("1 2 1\n")
    (tmp_path / "proof").write_bytes(written("b-coloring", "0 1 0;"))

    def run(*arguments, manifest=()):
        (tmp_path / "manifest.json").write_text(json.dumps(manifest))
        command = [sys.executable, "-I", "check.py", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_it_imports_only_python_and_numpy():
    nodes = list(ast.walk(ast.parse(single_file.text())))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    assert {name.split(".")[0] for name in modules} - sys.stdlib_module_names == {"numpy"}


def test_no_two_modules_define_one_name():
    """In one file the later definition would silently replace the earlier."""
    names = Counter()
    for node in ast.parse(single_file.text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names[node.name] += 1
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names.update(each.id for each in ast.walk(target) if isinstance(each, ast.Name))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.slow
def test_the_output_ends_with_the_bound(run_checker):
    done = run_checker("path.clq", "proof")
    assert (done.returncode, done.stdout) == (0, "b-coloring: the optimum is at most 2\n")
    refused = run_checker("path.clq", "colours")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith("refused: line 1 of the certificate")
    assert run_checker("colours", "proof").stderr.startswith("refused: colours, line 1: the graph")


@pytest.mark.slow
def test_a_bundle_passes_only_if_all_holds(run_checker):
    own = {**RUN, "problem": "my-own"}
    done = run_checker(manifest=[RUN, own])
    assert done.returncode == 0
    assert done.stdout.endswith("1 hold, 0 failed, 1 not checkable\n")
    failed = run_checker(manifest=[{**RUN, "bound": 1}, {**RUN, "solution": "lost"}, RUN])
    assert failed.returncode == 1
    assert failed.stdout.endswith("1 hold, 2 failed, 0 not checkable\n")
