"""From what a user asks for to a list of requested runs."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.problems.parameters import ParameterSweep
from boundbook.catalog.runs.config import Config
from boundbook.catalog.runs.task import Limits
from boundbook.catalog.storage import keys


@dataclass(frozen=True)
class Request:
    name: Name
    params: str
    config: Config
    seed: int
    limits: Limits
    label: str | None = None
    """What an experiment calls the config."""

    @cached_property
    def instance_id(self) -> str:
        return keys.instance_id(self.name.graph_hash, self.config.problem, self.params)

    @cached_property
    def key(self) -> str:
        """The same for two requests exactly when one run serves both."""
        limits = self.limits.threads, float(self.limits.seconds), self.limits.memory
        return keys.content_key(self.instance_id, self.config.id, self.seed, *limits)

    def __str__(self) -> str:
        params = "" if self.params == "{}" else f" {self.params}"
        return f"{self.name.name}{params}, {self.label or self.config.label}"


@dataclass(frozen=True)
class Batch:
    """Every config with every seed on every choice of parameters. Making one checks it."""

    problem: str
    configs: Sequence[Config]
    params: Mapping[str, Any] = field(default_factory=dict)
    seeds: Sequence[int] = (0,)
    limits: Limits = field(default_factory=Limits)
    labels: Mapping[str, str] = field(default_factory=dict)
    """By config id."""

    def __post_init__(self) -> None:
        for seed in self.seeds:
            if not 0 <= seed < 2**63:
                raise UsageError(f"a seed must be between 0 and 2^63 - 1, not {seed}.")
        self._sweep.check()

    def requests(self, names: Iterable[Name]) -> Iterator[Request]:
        for name in names:
            choices = list(self._sweep.for_graph(str(name), name.vertices))
            for params, config, seed in itertools.product(choices, self.configs, self.seeds):
                yield Request(name, params, config, seed, self.limits, self.labels.get(config.id))

    @cached_property
    def _sweep(self) -> ParameterSweep:
        return ParameterSweep(self.problem, self.params)


def make_plan(requests: Iterable[Request]) -> list[Request]:
    """Each run once: the same graph under a second name asks for nothing new."""
    plan: dict[str, Request] = {}
    for request in requests:
        plan.setdefault(request.key, request)
    if not plan:
        raise BoundbookError("the parameters give no instance on any of the selected graphs.")
    return list(plan.values())


def told_apart(plan: list[Request]) -> list[Request]:
    """Namesakes that are asked for together, as from two folders, are labelled `#1`, `#2`, ….

    Otherwise an experiment's tables would take one for an old version of the other, and drop it.
    """
    namesakes = defaultdict[tuple[str, str], list[str]](list)
    for config in {each.config.id: each.config for each in plan if not each.label}.values():
        namesakes[config.problem, config.label].append(config.id)
    labels = {
        config_id: f"{label} #{number}"
        for (_, label), ids in namesakes.items()
        for number, config_id in enumerate(ids, 1)
        if len(ids) > 1
    }
    return [
        replace(each, label=each.label or labels[each.config.id])
        if each.config.id in labels
        else each
        for each in plan
    ]
