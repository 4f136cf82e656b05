"""An experiment file, checked whole before anything starts, and then turned into a plan."""

import itertools
import logging
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.options import validated
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.common.toml_files import read_toml
from boundbook.catalog.derive import check_derivation, check_generation, derive, generate
from boundbook.catalog.graphs.names import Name, matching
from boundbook.catalog.graphs.store import check_name
from boundbook.catalog.ingest import ImportOptions, check_import, import_sources
from boundbook.catalog.ingest.source import Source
from boundbook.catalog.problems.named import find_problem
from boundbook.catalog.runs.config import make_config, spell
from boundbook.catalog.runs.experiments import file_keys as keys
from boundbook.catalog.runs.planning.lookup import find_solver
from boundbook.catalog.runs.planning.plan import Batch, Request, make_plan, told_apart
from boundbook.catalog.runs.task import Limits
from boundbook.catalog.selection import select_graphs
from boundbook.catalog.storage.database import Database

_log = logging.getLogger("boundbook")


class Experiment:
    def __init__(
        self,
        path: Path,
        overrides: Mapping[str, Any] | None = None,
        quick: bool = False,
        data: Path | None = None,
        find: Callable[[str, Path], str] = find_problem,
    ) -> None:
        """`data` is a folder of local copies, which take the place of the file's sources.

        `find` gives the key of a problem, whose path starts in the given folder.
        """
        self._find_problem = find
        self.path = path
        self.file = read_toml(path, keys.ExperimentFile)
        self.jobs = self.file.slurm.jobs if self.file.slurm else self.file.jobs
        self.slurm = self.file.slurm
        self.adds_graphs = bool(self.file.imports or self.file.generate or self.file.derive)
        self.name: str | None = (self.file.name or path.stem) + ("-quick" if quick else "")
        self._data = data
        self._runs = [self._settled(run, quick, overrides or {}) for run in self.file.run]
        self._families = [
            family.model_copy(update={"set": family.set | family.quick}) if quick else family
            for family in self.file.generate
        ]
        self._batches, self._imports = [], []
        with self._at("name"):
            check_name("set of runs", self.name)
        for number, run in enumerate(self._runs, 1):
            with self._at(f"run {number}"):
                self._batches.append(self._batch(run))
        self._check_labels()
        for number, entry in enumerate(self.file.imports, 1):
            with self._at(f"import {number}"):
                given = entry.model_dump(exclude={"source", "local"}, exclude_none=True)
                source, options = self._source(entry), validated(ImportOptions, given, "key")
                check_import([source], options)
                self._imports.append((source, options))
        for number, family in enumerate(self._families, 1):
            with self._at(f"generate {number}"):
                for settings in grid(family.set):
                    check_generation(family.family, settings)
        for number, step in enumerate(self.file.derive, 1):
            with self._at(f"derive {number}"):
                for settings in grid(step.set):
                    check_derivation(step.operation, settings)

    def plan(self, database: Database) -> list[Request]:
        """Store the graphs that the file asks for, and list its runs."""
        for number, (source, options) in enumerate(self._imports, 1):
            with self._at(f"import {number}"):
                _log.info("Import %d: reading %s", number, Source(source).shown)
                summary = import_sources(database, [source], options)
                if summary.refusals:
                    raise BoundbookError("\n".join([str(summary), *summary.refusals]))
                _log.info("Import %d: %s", number, summary)
        for number, family in enumerate(self._families, 1):
            with self._at(f"generate {number}"):
                for settings in grid(family.set):
                    generate(database, family.family, settings, family.collection)
        for number, step in enumerate(self.file.derive, 1):
            with self._at(f"derive {number}"):
                parents = _parents(database, step)
                for settings in grid(step.set):
                    derive(database, step.operation, parents, settings)
        requests: list[Request] = []
        for number, (run, batch) in enumerate(zip(self._runs, self._batches, strict=True), 1):
            with self._at(f"run {number}"):
                requests += make_plan(
                    batch.requests(select_graphs(database, run.graphs, run.where))
                )
        return told_apart(make_plan(requests))

    def _settled(self, run: keys.Run, quick: bool, overrides: Mapping[str, Any]) -> keys.Run:
        """The run with its keys in force: the command's, the quick ones, its own, the file's."""
        values = self.file.model_dump(include=set(keys.Effort.model_fields))
        values |= run.model_dump(include=set(keys.Effort.model_fields), exclude_none=True)
        values |= run.quick.model_dump(exclude_none=True) if quick else {}
        values |= {key: value for key, value in overrides.items() if value is not None}
        return run.model_copy(update=values)

    def _batch(self, run: keys.Run) -> Batch:
        problem = self._find_problem(run.problem, self.path.parent)
        configs, labels = [], {}
        for solver in run.solver:
            implementation = find_solver(problem, solver.name, self.path.parent)
            for settings in grid(solver.set):
                configs.append(make_config(problem, implementation, settings))
                varied = {k: v for k, v in settings.items() if isinstance(solver.set[k], list)}
                if solver.label:
                    labels[configs[-1].id] = solver.label + (f"({spell(varied)})" if varied else "")
        limits = Limits.given(run.time_limit, run.memory_limit, run.threads)
        return Batch(problem, configs, run.params, run.seeds or [0], limits, labels)

    def _check_labels(self) -> None:
        owners: dict[tuple[str, str], str] = {}
        for batch in self._batches:
            for config_id, label in batch.labels.items():
                if owners.setdefault((batch.problem, label), config_id) != config_id:
                    raise BoundbookError(f"{self.path}: the label {label!r} names two configs.")

    def _source(self, entry: keys.Import) -> str:
        is_url = bool(re.match(r"https?://", entry.source, re.IGNORECASE))
        file_name = Path(urlsplit(entry.source).path if is_url else entry.source).name
        for name in filter(None, [entry.local, file_name]):
            if self._data and (copy := self._data / name).exists():
                return str(copy)
        if is_url:
            return entry.source
        path = self.path.parent / typed_path(entry.source)
        if not path.exists():
            raise BoundbookError(f"{path}: no such file; --data names a folder that has a copy.")
        return str(path)

    @contextmanager
    def _at(self, place: str) -> Iterator[None]:
        try:
            yield
        except BoundbookError as error:
            raise BoundbookError(f"{self.path}: {place}: {error}") from None


def _parents(database: Database, step: keys.Derive) -> list[Name]:
    """Here a wildcard stops at `~`, or each pass would derive from the last one's graphs."""
    selected = select_graphs(database, step.graphs, step.where)
    parents = [
        name
        for pattern in step.graphs
        for name in matching(selected, pattern)
        if name.name.count("~") <= pattern.rpartition("/")[2].count("~")
    ]
    if not parents:
        raise BoundbookError("only derived graphs match; a pattern for those needs their `~`.")
    return list(dict.fromkeys(parents))


def grid(settings: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Every combination, where a list gives a setting's values."""
    choices = [value if isinstance(value, list) else [value] for value in settings.values()]
    for name, values in zip(settings, choices, strict=True):
        if not values:
            raise BoundbookError(f"the list of values for {name} is empty.")
    return [dict(zip(settings, values, strict=True)) for values in itertools.product(*choices)]
