"""The keys of an experiment file. docs/experiments.md explains them."""

import re
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.common.sweeps import numbers_in
from boundbook.catalog.runs.planning.slurm_options import Slurm
from boundbook.solvers.options import Options

T = TypeVar("T")
OneOrMore = Annotated[
    list[T],
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1),
]


def _plain_name(name: str) -> str:
    if not re.fullmatch("[a-z][a-z0-9_]*", name):
        raise ValueError("must be in lower case, like root_gaps or table_4")
    return name


def _seeds(given: Any) -> Any:
    try:
        return numbers_in(given) if isinstance(given, str) else given
    except UsageError as error:
        raise ValueError(str(error)) from None


class _Keys(Options):
    model_config = ConfigDict(strict=True)


class Import(_Keys):
    source: str
    local: str | None = None
    only: OneOrMore[str] | None = None
    collection: str | None = None
    format: str | None = Field(None, alias="as")
    checksum: str | None = None
    edge_above: float | None = None
    weight_scale: float | None = None
    rounds: int | None = None
    edge_weights: bool | None = None
    columns: str | None = None


class Generate(_Keys):
    family: str
    collection: str | None = None
    set: dict[str, Any] = Field({})
    quick: dict[str, Any] = Field({})


class Derive(_Keys):
    operation: str
    graphs: OneOrMore[str]
    where: str | None = None
    set: dict[str, Any] = Field({})


class Solver(_Keys):
    name: str
    label: str | None = Field(None, min_length=1)
    set: dict[str, Any] = Field({})


class Effort(_Keys):
    """Given at the top of the file for all runs, or in one `[[run]]` for that one."""

    seeds: Annotated[OneOrMore[int] | None, BeforeValidator(_seeds)] = None
    time_limit: float | None = None
    memory_limit: str | int | None = None
    threads: int | None = None


class Quick(Effort):
    """What replaces a run's own keys under `--quick`."""

    graphs: OneOrMore[str] | None = None
    where: str | None = None
    params: dict[str, Any] | None = None


class Run(Effort):
    problem: str
    graphs: OneOrMore[str]
    where: str | None = None
    params: dict[str, Any] = Field({})
    solver: OneOrMore[Solver] = Field([Solver(name="auto")])
    quick: Quick = Quick()


class Table(_Keys):
    """A query over the file's results. Without a title it is only a step for later ones."""

    name: Annotated[str, AfterValidator(_plain_name)]
    title: str | None = Field(None, min_length=1)
    sql: str


class ExperimentFile(Effort):
    name: str | None = None
    jobs: int = Field(1, ge=1)
    imports: list[Import] = Field([], alias="import")
    generate: list[Generate] = Field([])
    derive: list[Derive] = Field([])
    run: OneOrMore[Run]
    tables: list[Table] = Field([], alias="table")
    slurm: Slurm | None = None
