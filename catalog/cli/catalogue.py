"""The commands that add graphs to the catalogue, write them out and remove them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from boundbook.catalog.cli import shared_options as shared
from boundbook.catalog.cli.common import (
    GraphsOption,
    ProblemOption,
    SetOption,
    VersionsOption,
    WhereOption,
    database_of,
    say,
)
from boundbook.catalog.common.errors import UsageError

if TYPE_CHECKING:
    from boundbook.catalog.graphs.names import Name

commands = typer.Typer()

CollectionOption = Annotated[
    str | None, typer.Option("--collection", metavar="NAME", help="The collection to store in.")
]
_SKIPPED_SHOWN = 5


@commands.command("import")
def import_(
    context: typer.Context,
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE...", show_default=False)],
    collection: CollectionOption = None,
    format: shared.AsOption = None,
    columns: shared.ColumnsOption = None,
    edge_above: shared.EdgeAboveOption = None,
    edge_weights: shared.EdgeWeightsOption = False,
    weight_scale: shared.WeightScaleOption = None,
    checksum: shared.ChecksumOption = None,
    rounds: shared.RoundsOption = 0,
) -> None:
    """Store the graphs in files, folders, archives and URLs."""
    from boundbook.catalog.common.options import validated
    from boundbook.catalog.ingest import ImportOptions, check_import, import_sources

    given = {
        "collection": collection,
        "format": format,
        "columns": columns,
        "edge_above": edge_above,
        "edge_weights": edge_weights,
        "weight_scale": weight_scale,
        "checksum": checksum,
        "rounds": rounds,
    }
    options = validated(ImportOptions, given, "import", "option")
    check_import(sources, options)
    summary = import_sources(database_of(context, creating=True), sources, options)
    for place in summary.skipped[:_SKIPPED_SHOWN]:
        say(f"Skipped: {place}")
    if len(summary.skipped) > _SKIPPED_SHOWN:
        say(f"Skipped: {len(summary.skipped) - _SKIPPED_SHOWN} more")
    for refusal in summary.refusals:
        say(f"Refused: {refusal}")
    print(summary)
    raise typer.Exit(1 if summary.refusals else 0)


@commands.command()
def generate(
    context: typer.Context,
    family: Annotated[str, typer.Argument(metavar="FAMILY")],
    settings: SetOption = None,
    collection: CollectionOption = None,
) -> None:
    """Store a graph of a DIMACS family, or a random one.

    \b
    FAMILY            settings
    hamming           bits, distance
    johnson           bits, weight, distance
    c-fat             n, c
    mycielski         order
    queen             rows, columns
    gnp               n, p, seed
    planted-clique    n, p, size, seed
    planted-clusters  n, clusters, p_in, p_out, seed
    """
    from boundbook.catalog import derive
    from boundbook.catalog.common.options import assignments

    chosen = assignments("--set", settings or [])
    derive.check_generation(family, chosen)
    _print_names(derive.generate(database_of(context, creating=True), family, chosen, collection))


@commands.command("derive")
def derive_(
    context: typer.Context,
    operation: Annotated[str, typer.Argument(metavar="OPERATION")],
    graphs: GraphsOption = None,
    where: WhereOption = None,
    settings: SetOption = None,
) -> None:
    """Store graphs that are made from stored ones.

    \b
    OPERATION   settings
    complement
    weights     max, seed (without one, i mod max + 1)
    shuffle     seed
    components  min_vertices
    core        k
    """
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.derive import check_derivation, derive
    from boundbook.catalog.selection import select_graphs

    chosen = assignments("--set", settings or [])
    check_derivation(operation, chosen)
    _require_choice(graphs, where)
    database = database_of(context)
    _print_names(derive(database, operation, select_graphs(database, graphs or [], where), chosen))


@commands.command()
def export(
    context: typer.Context,
    format: Annotated[
        str,
        typer.Option(
            "--as",
            metavar="FORMAT",
            help="dimacs, pace, pace2019, metis, matrix-market, graph6, graphml, cp-lib"
            " or edgelist.",
        ),
    ],
    to: Annotated[
        str, typer.Option(metavar="PATH", help="A file, a folder, or - for standard output.")
    ],
    graphs: GraphsOption = None,
    where: WhereOption = None,
) -> None:
    """Write graphs to files."""
    from boundbook.catalog.formats import check_writable
    from boundbook.catalog.graphs.export import export_graphs
    from boundbook.catalog.selection import select_graphs

    check_writable(format)
    _require_choice(graphs, where)
    database = database_of(context)
    for path in export_graphs(database, select_graphs(database, graphs or [], where), format, to):
        print(path)


@commands.command()
def remove(
    context: typer.Context,
    graphs: GraphsOption = None,
    where: WhereOption = None,
    collections: Annotated[
        list[str] | None, typer.Option("--collection", metavar="NAME", help="A whole collection.")
    ] = None,
    experiments: Annotated[
        list[str] | None,
        typer.Option(
            "--experiment", metavar="NAME", help="An experiment, with the runs that serve no other."
        ),
    ] = None,
    keep_runs: Annotated[
        bool, typer.Option("--keep-runs", help="Leave an experiment's runs.")
    ] = False,
    run_ids: Annotated[
        list[str] | None, typer.Option("--run", metavar="RUN_ID", help="A run; may be repeated.")
    ] = None,
    solvers: Annotated[
        list[str] | None,
        typer.Option(
            "--solver",
            metavar="NAME",
            help="The runs of a solver or config. Graphs, an experiment and a problem narrow them.",
        ),
    ] = None,
    versions: VersionsOption = None,
    problem: ProblemOption = None,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask before removing runs.")
    ] = False,
) -> None:
    """Remove graphs, collections, experiments or runs."""
    from boundbook.catalog.graphs import removal
    from boundbook.catalog.problems.named import key_for_reading
    from boundbook.catalog.removing import Removing

    removing = Removing(
        *(graphs or (), where, collections or (), experiments or ()),
        keep_runs=keep_runs,
        run_ids=run_ids or (),
        solvers=solvers or (),
        versions=versions or (),
        problem=key_for_reading(problem),
    )

    def agree(plan: removal.Removal) -> bool:
        try:
            return yes or typer.confirm(f"Remove {plan}?", err=True)
        except typer.Abort:
            say("")
            say("No answer came; --yes removes without asking.")
            return False

    print(f"Removed {removing.carry_out(database_of(context), agree)}.")


def _require_choice(graphs: list[str] | None, where: str | None) -> None:
    if not graphs and not where:
        raise UsageError("choose graphs with --graphs or --where; --graphs '*' takes all.")


def _print_names(names: Iterable["Name"]) -> None:
    for name in names:
        print(f"{name}: {name.vertices} vertices, {name.edges} edges")
