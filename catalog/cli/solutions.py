"""The command `solutions import`."""

from pathlib import Path
from typing import Annotated

import typer

from boundbook.catalog.cli.common import Format, FormatOption, ParamOption, database_of
from boundbook.catalog.cli.running import print_runs

commands = typer.Typer()
_solutions = typer.Typer(help="Solutions that were found elsewhere.", no_args_is_help=True)
commands.add_typer(_solutions, name="solutions")


@_solutions.command("import")
def import_solution(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="Vertices, or each vertex's cluster or colour.")],
    problem: Annotated[str, typer.Option(metavar="P", help="The problem that it solves.")],
    graph: Annotated[
        str,
        typer.Option("--graph", "--graphs", metavar="NAME", help="The one graph that it is for."),
    ],
    param: ParamOption = None,
    found_by: Annotated[
        str, typer.Option(metavar="TEXT", help="Shown as the run's config.")
    ] = "imported",
    edits: Annotated[bool, typer.Option("--edits", help="The file lists edited pairs.")] = False,
    first_vertex: Annotated[
        int | None, typer.Option(metavar="N", help="Vertices are counted from N, not labelled.")
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Verify a solution and record it as a run."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.runs.recording.imported_solution import import_solution as record

    database, params = database_of(context), assignments("--param", param or [])
    run_id = record(database, file, problem, graph, params, found_by, edits, first_vertex)
    print_runs(database, [run_id], output)
