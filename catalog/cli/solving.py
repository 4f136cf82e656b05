"""The commands that need no database: `solve` and `compile`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from boundbook.catalog.cli import shared_options as shared
from boundbook.catalog.cli.common import (
    Format,
    FormatOption,
    ParamOption,
    SetOption,
    print_records,
    say,
)
from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.status import FAILED
from boundbook.catalog.common.text import printable

if TYPE_CHECKING:
    from boundbook.catalog.runs.one_graph import Solved
    from boundbook.solvers.problems.definition import Problem

commands = typer.Typer()

_BRIEF = ("graph", "problem", "params", "config", "seed", "status", "lower", "upper", "seconds")


@commands.command()
def solve(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file or URL with one graph.")],
    problem: Annotated[str, typer.Option(metavar="P", help="Such as clique, or FILE.py:NAME.")],
    param: ParamOption = None,
    solver: shared.SolverOption = None,
    settings: SetOption = None,
    seed: shared.SeedOption = None,
    time_limit: shared.TimeLimitOption = None,
    memory_limit: shared.MemoryLimitOption = None,
    threads: shared.ThreadsOption = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a checked certificate.")
    ] = None,
    format: shared.AsOption = None,
    columns: shared.ColumnsOption = None,
    edge_above: shared.EdgeAboveOption = None,
    edge_weights: shared.EdgeWeightsOption = False,
    weight_scale: shared.WeightScaleOption = None,
    checksum: shared.ChecksumOption = None,
    rounds: shared.RoundsOption = 0,
    output: FormatOption = Format.TABLE,
) -> None:
    """Solve the graph in one file, and print the verified solution. Nothing is stored."""
    # Before NumPy is loaded, as in a worker.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = str(threads or 1)
    from boundbook.catalog.common.options import assignments, validated
    from boundbook.catalog.ingest import ImportOptions, check_import, read_one
    from boundbook.catalog.problems.named import definition_of, needs_edge_weights
    from boundbook.catalog.runs.one_graph import certified, plan_for, solve_each
    from boundbook.catalog.runs.planning.order import order_of

    batch = order_of(
        *(problem, [], None, solver or []),
        params=assignments("--param", param or []),
        settings=assignments("--set", settings or [], may_repeat=True),
        seeds=shared.seeds_in(seed),
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
    ).batch
    given = {"format": format, "columns": columns, "edge_above": edge_above, "rounds": rounds}
    given |= {"edge_weights": edge_weights, "weight_scale": weight_scale, "checksum": checksum}
    options = validated(ImportOptions, given, "solve", "option")
    check_import([file], options)
    graph, labels = read_one(file, options, weights_if_any=needs_edge_weights(batch.problem))
    plan = plan_for(graph, Path(file).name, batch)
    if certificate is None:
        results = list(solve_each(graph, plan))
    else:
        _check_target(certificate, Path(file), len(plan))
        results = [certified(graph, plan[0])]
    rows = [each.row(labels) for each in results]
    if output == Format.TABLE:
        print("\n\n".join(_as_text(row, definition_of(batch.problem)) for row in rows))
    else:
        print_records(rows, output, [*_BRIEF, "solution"])
    if certificate is not None:
        _write_certificate(results[0], certificate)
    if any(row["status"] in FAILED for row in rows):
        raise typer.Exit(1)


def _check_target(certificate: Path, graph_file: Path, runs: int) -> None:
    if runs > 1:
        raise UsageError(f"--certificate goes with one run, but {runs} are asked for.")
    if certificate.is_dir() or not certificate.parent.is_dir():
        raise UsageError(f"--certificate {certificate}: name a file in a folder that exists.")
    if certificate.resolve() == graph_file.resolve():
        raise UsageError(f"--certificate {certificate}: that is the graph's own file.")


def _write_certificate(solved: "Solved", file: Path) -> None:
    if solved.outcome.certificate is None:
        raise BoundbookError(f"{file}: not written, as no bound was certified.")
    file.write_bytes(solved.outcome.certificate.content)
    say(f"{file}: certifies the bound {solved.outcome.certificate.bound}.")


def _as_text(row: dict[str, Any], problem: "Problem") -> str:
    row = row | {"params": None if row["params"] == "{}" else row["params"]}
    row["seconds"] = None if row["seconds"] is None else f"{row['seconds']:.3f}"
    row["status"] += ", certified" * row["certified"]
    lines = [f"{key:<9}{row[key]}" for key in (*_BRIEF, "message") if row[key] is not None]
    if row["solution"] is not None:
        is_subset = problem.shape == "subset"
        for number, part in enumerate([row["solution"]] if is_subset else row["solution"], 1):
            title = problem.part_name if is_subset else f"{problem.part_name} {number}"
            lines.append(f"{title} ({len(part)}): {' '.join(map(_word, part))}")
    return "\n".join(map(printable, lines))


def _word(label: str) -> str:
    is_plain = label.split() == [label] and '"' not in label
    return label if is_plain else '"' + label.replace('"', '""') + '"'


@commands.command("compile")
def compile_(
    problems: Annotated[
        list[str] | None,
        typer.Option("--problem", metavar="P", help="Only this problem's; may be repeated."),
    ] = None,
) -> None:
    """Compile the kernels ahead, as for a cluster or a container. It takes some minutes.

    They go to the user's cache folder, or to $BOUNDBOOK_CACHE.
    """
    from boundbook.catalog.kernel_warm_up import compile_kernels
    from boundbook.solvers.clock import PAUSES
    from boundbook.solvers.problems import PROBLEMS

    for name in set(problems or ()) - PROBLEMS.keys():
        raise UsageError(unknown("problem", name, PROBLEMS))
    for part in compile_kernels(problems or list(PROBLEMS)):
        say(f"Compiling {part}")
    print(f"{PAUSES.compilations} functions were compiled; all others were cached already.")
