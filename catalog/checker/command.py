"""The command line of `check.py`."""

import json
import sys
from functools import lru_cache
from pathlib import Path
from typing import Any

from boundbook.catalog.checker.certificate import check
from boundbook.catalog.checker.reading import PlainGraph, Refusal, read_dimacs, require
from boundbook.catalog.checker.solutions import KNOWN_PROBLEMS, solution_value

USAGE = "usage: python check.py [GRAPH CERTIFICATE]"
_FAILURES = (Refusal, OSError, ValueError, KeyError, TypeError)


def main(arguments: list[str], folder: Path) -> int:
    """Check one certificate, or else the bundle in `folder`. Return the exit status."""
    if len(arguments) not in (0, 2):
        print(USAGE, file=sys.stderr)
        return 2
    try:
        if not arguments:
            return _check_bundle(folder)
        problem, params, bound = check(_load(Path(arguments[0])), Path(arguments[1]).read_bytes())
    except _FAILURES as error:
        print(f"refused: {error}", file=sys.stderr)
        return 1
    side = "at least" if problem.endswith("cluster-editing") else "at most"
    instance = " ".join([problem, *(f"{name}={value}" for name, value in params.items())])
    print(f"{instance}: the optimum is {side} {bound}")
    return 0


@lru_cache(maxsize=1)
def _load(path: Path) -> PlainGraph:
    lines = path.read_text(encoding="utf-8", errors="replace").split("\n")
    unread = iter(lines)
    try:
        return read_dimacs(unread)
    except (Refusal, ValueError) as error:
        raise Refusal(f"{path.name}, line {len(lines) - len(list(unread))}: {error}") from None


def _check_bundle(folder: Path) -> int:
    runs = json.loads((folder / "manifest.json").read_bytes())
    failed = unknown = 0
    for run in runs:
        try:
            if run["problem"] in KNOWN_PROBLEMS:
                verdict = _check_run(folder, run)
            else:
                unknown, verdict = unknown + 1, "not checkable: the problem is not built in"
        except _FAILURES as error:
            failed, verdict = failed + 1, f"FAILED: {error}"
        print(f"{run['run_id']} {run['graph']} {run['problem']}: {verdict}", flush=True)
    print(f"{len(runs) - failed - unknown} hold, {failed} failed, {unknown} not checkable")
    return 1 if failed else 0


def _check_run(folder: Path, run: dict[str, Any]) -> str:
    graph, problem, found = _load(folder / run["graph"]), run["problem"], []
    params = {name: value for name, value in run["params"].items() if value is not None}
    if run["value"] is not None or run["solution"] is not None:
        require(run["solution"] is not None, "the value has no solution")
        numbers = list(map(int, (folder / run["solution"]).read_bytes().split()))
        value = solution_value(graph, problem, params, numbers)
        is_count = problem == "heavy-cliques"
        shown = min(run["value"], 1) if is_count else run["value"]
        require(value == shown, f"the solution's value is {value}, not {run['value']}")
        found.append("the clique holds; the count is not checked" if is_count else f"value {value}")
    if run["bound"] is not None or run["certificate"] is not None:
        require(run["certificate"] is not None, "the bound has no certificate")
        established = check(graph, (folder / run["certificate"]).read_bytes(), problem)
        require(established.params == params, "the certificate is for other parameters")
        require(established.bound == run["bound"], f"the certificate gives {established.bound}")
        found.append(f"bound {established.bound}")
    return ", ".join(found) or "no solution and no certificate"
