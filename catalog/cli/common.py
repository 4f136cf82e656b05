"""Options and output that the commands share."""

import sys
from collections.abc import Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import printable

if TYPE_CHECKING:
    import pyarrow

    from boundbook.catalog.storage.database import Database
    from boundbook.catalog.warehouse.selection import Selection


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the rows.")]
GraphsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--graphs", metavar="GLOB", help="Graphs by NAME or COLLECTION/NAME; may be repeated."
    ),
]
WhereOption = Annotated[
    str | None,
    typer.Option(
        "--where",
        metavar="CONDITION",
        help="A condition on the view `graphs`, such as 'vertices < 300 and density > 0.5'.",
    ),
]
ProblemOption = Annotated[
    str | None,
    typer.Option("--problem", metavar="P", help="A problem, such as clique or FILE.py:NAME."),
]
OwnProblemsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--problem",
        metavar="FILE.py:NAME",
        help="Verify the solutions of this problem of your own too; may be repeated.",
    ),
]
VersionsOption = Annotated[
    list[int] | None,
    typer.Option("--version", metavar="N", help="Only this version of a solver; may be repeated."),
]
ExperimentOption = Annotated[
    str | None, typer.Option("--experiment", metavar="NAME", help="Only this experiment.")
]
SolversOption = Annotated[
    list[str] | None,
    typer.Option("--solver", metavar="NAME", help="Only this solver or config; may be repeated."),
]
ParamOption = Annotated[
    list[str] | None,
    typer.Option("--param", metavar="K=V", help="A parameter of the problem, such as p=2,6,10."),
]
SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="K=V", help="A setting; may be repeated.")
]


def database_of(context: typer.Context, creating: bool = False) -> "Database":
    """The database that `--db` names, open until the command ends."""
    from boundbook.catalog.results.liveness import end_dead_campaigns
    from boundbook.catalog.storage.opening import open_database, open_without_creating

    database = (open_database if creating else open_without_creating)(context.obj)
    context.call_on_close(database.close)
    if database.is_missing:
        say(f"{database}: there is no database at this path.")
    end_dead_campaigns(database)
    return database


def existing_database(context: typer.Context) -> "Database":
    """For a command whose success would mean nothing without one."""
    from boundbook.catalog.storage.location import parse_location

    url = parse_location(context.obj)
    if url.get_backend_name() == "sqlite" and not Path(str(url.database)).exists():
        raise BoundbookError(f"{url.database}: there is no database at this path.")
    return database_of(context)


def selection_of(problem: str | None, *more: Any, **options: Any) -> "Selection":
    """Here, unlike in the dashboard's address, a problem may be given as its file."""
    from boundbook.catalog.problems.named import key_for_reading
    from boundbook.catalog.warehouse.selection import Selection

    return Selection(key_for_reading(problem), *more, **options)


def say(message: str) -> None:
    """One line on standard error. A name in it cannot steer the terminal."""
    print(printable(message), file=sys.stderr)


def print_rows(rows: "pyarrow.Table", output: Format) -> None:
    from boundbook.catalog.warehouse.output.tables import render

    sys.stdout.write(render(rows, output.value))


def print_records(
    records: Sequence[Mapping[str, Any]], output: Format, brief: Sequence[str] | None = None
) -> None:
    """`brief` names the columns to show to people, where all would be too wide."""
    import pyarrow

    from boundbook.catalog.warehouse.output.tables import with_brief

    if records or output == Format.JSON:
        print_rows(with_brief(pyarrow.Table.from_pylist(list(records)), brief or []), output)
