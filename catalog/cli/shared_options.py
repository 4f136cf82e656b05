"""The options that `run`, `certify` and `solve` share, and those of `import` that `solve` has."""

from typing import Annotated

import typer

SolverOption = Annotated[
    list[str] | None,
    typer.Option(
        "--solver",
        metavar="S",
        help="A name, FILE.py:FUNCTION or PROGRAM.toml; may be repeated. [default: auto]",
    ),
]
SeedOption = Annotated[
    list[str] | None,
    typer.Option("--seed", metavar="N", help="Or a sweep, as 0..9; may be repeated. [default: 0]"),
]
TimeLimitOption = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="For each run. [default: 60]")
]
MemoryLimitOption = Annotated[
    str | None, typer.Option(metavar="SIZE", help="For each run, such as 4G.")
]
ThreadsOption = Annotated[int | None, typer.Option(metavar="N", help="For each run. [default: 1]")]
JobsOption = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Runs at a time. [default: 1]")
]
IntoExperimentOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Put the runs into this experiment.")
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="tcp://HOST:PORT", help="Run on this Dask cluster.")
]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Only count the runs.")]
RerunOption = Annotated[bool, typer.Option("--rerun", help="Repeat runs that are done.")]
RetryOption = Annotated[
    list[str] | None,
    typer.Option(metavar="STATUS", help="Repeat the runs that ended so, such as memory_limit."),
]

AsOption = Annotated[
    str | None,
    typer.Option(
        "--as",
        metavar="FORMAT",
        help="The format, such as edgelist or metis, where it is in doubt.",
    ),
]
ColumnsOption = Annotated[
    str | None,
    typer.Option(
        metavar="A,B[,W]", help="A table's columns for the ends and the weight, by title or from 1."
    ),
]
EdgeAboveOption = Annotated[
    float | None,
    typer.Option(
        metavar="X",
        help="A pair is an edge when its value is above X; in similarity data, 0 by default.",
    ),
]
EdgeWeightsOption = Annotated[
    bool, typer.Option("--edge-weights", help="Keep the weights of the pairs.")
]
WeightScaleOption = Annotated[
    float | None,
    typer.Option(metavar="X", help="Multiply the weights that are kept by X, and round them."),
]
ChecksumOption = Annotated[
    str | None, typer.Option(metavar="sha256:HEX", help="Refuse a source with another checksum.")
]
RoundsOption = Annotated[
    int, typer.Option(metavar="N", help="Rounds of clique cuts on an integer program.")
]


def seeds_in(sweeps: list[str] | None) -> list[int]:
    from boundbook.catalog.common.sweeps import numbers_in

    return list(dict.fromkeys(seed for text in sweeps or [] for seed in numbers_in(text)))
