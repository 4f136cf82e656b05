"""A config: a solver, its revision and its settings."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.options import validated
from boundbook.catalog.common.sweeps import swept
from boundbook.catalog.runs.implementation import Identity, Implementation
from boundbook.catalog.storage.keys import canonical_json, content_key

PROGRAM = "program"
"""The setting that says where an outside program is. Only its last part identifies a config."""


@dataclass(frozen=True)
class Config:
    problem: str
    implementation: Implementation
    identity: Identity
    settings: dict[str, Any]
    changed: dict[str, Any]

    @cached_property
    def id(self) -> str:
        """Leaves defaults out, so that a new setting does not make old runs stale."""
        revision, checksum = self.identity[:2]
        parts = [self.problem, self.implementation.name, revision, self.changed, checksum]
        return content_key(canonical_json(parts))

    @property
    def label(self) -> str:
        changes = spell(self.changed)
        return f"{self.implementation.name}({changes})" if changes else self.implementation.name

    def files(self) -> dict[str, bytes]:
        solver = self.implementation
        return solver.files(solver.settings.model_validate(self.settings))

    def row(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "problem": self.problem,
            "solver": self.implementation.name,
            "settings": canonical_json(self.settings),
            "changed": canonical_json(self.changed),
            "label": self.label,
            **self.identity._asdict(),
        }


def make_config(
    problem: str, implementation: Implementation, values: Mapping[str, Any], place: str = ""
) -> Config:
    model = implementation.settings
    typed = validated(model, values, f"{place}solver {implementation.name}")
    settings = typed.model_dump(mode="json")
    identity = implementation.identity(typed)
    defaults = model.model_construct().model_dump(mode="json", warnings=False)
    identifying = dict(settings)
    if identity.checksum and isinstance(settings.get(PROGRAM), str) and PROGRAM in defaults:
        identifying[PROGRAM] = PurePath(settings[PROGRAM]).name
        defaults[PROGRAM] = PurePath(str(defaults[PROGRAM])).name
    changed = {
        name: value
        for name, value in sorted(identifying.items())
        if name not in defaults or value != defaults[name]
    }
    return Config(problem, implementation, identity, settings, changed)


def share_settings(
    problem: str, implementations: Sequence[Implementation], values: Mapping[str, Any]
) -> list[Config]:
    """The configs of each solver, with those of the settings that it has. Each must suit one."""
    known = {name for each in implementations for name in each.settings.model_fields}
    for name in values.keys() - known:
        solvers = ", ".join(each.name for each in implementations)
        raise UsageError(f"solver {solvers}: {unknown('setting', name, known)}")
    configs = []
    for solver in implementations:
        model = solver.settings
        choices = {k: swept(model, k, v) for k, v in values.items() if k in model.model_fields}
        for chosen in itertools.product(*choices.values()):
            configs.append(make_config(problem, solver, dict(zip(choices, chosen, strict=True))))
    return configs


def spell(values: Mapping[str, Any]) -> str:
    """Settings as they are typed: `tenure=7, pivot=tomita, cuts=false`."""
    return ", ".join(f"{name}={spell_value(value)}" for name, value in values.items())


def spell_value(value: Any) -> str:
    return value if isinstance(value, str) else canonical_json(value)
