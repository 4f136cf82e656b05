"""Options and output that the commands share."""

import sys
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from boundbook.catalog.common.text import printable

if TYPE_CHECKING:
    import pyarrow

    from boundbook.catalog.storage.database import Database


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
    str | None, typer.Option("--problem", metavar="P", help="A problem, such as clique.")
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


def database_of(context: typer.Context) -> "Database":
    """The database that `--db` names, open until the command ends."""
    from boundbook.catalog.results.liveness import end_dead_campaigns
    from boundbook.catalog.storage.opening import open_database

    database = open_database(context.obj)
    context.call_on_close(database.close)
    end_dead_campaigns(database)
    return database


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
