"""The commands that add graphs to the catalogue, write them out and remove them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from boundbook.catalog.cli.common import GraphsOption, SetOption, WhereOption, database_of, say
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
    format: Annotated[
        str | None,
        typer.Option(
            "--as",
            metavar="FORMAT",
            help="The format, such as edgelist or metis, where it is in doubt.",
        ),
    ] = None,
    edge_above: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            help="A pair is an edge when its value is above X; in similarity data, 0 by default.",
        ),
    ] = None,
    weight_scale: Annotated[
        float | None, typer.Option(metavar="X", help="Multiply vertex weights by X and round them.")
    ] = None,
    checksum: Annotated[
        str | None,
        typer.Option(metavar="sha256:HEX", help="Refuse a source with another checksum."),
    ] = None,
    rounds: Annotated[
        int, typer.Option(metavar="N", help="Rounds of clique cuts on an integer program.")
    ] = 0,
) -> None:
    """Store the graphs in files, folders, archives and URLs."""
    from boundbook.catalog.common.options import validated
    from boundbook.catalog.ingest import ImportOptions, check_import, import_sources

    given = {
        "collection": collection,
        "format": format,
        "edge_above": edge_above,
        "weight_scale": weight_scale,
        "checksum": checksum,
        "rounds": rounds,
    }
    options = validated(ImportOptions, given, "import", "option")
    check_import(sources, options)
    summary = import_sources(database_of(context), sources, options)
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
    _print_names(derive.generate(database_of(context), family, chosen, collection))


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
            help="dimacs, pace, metis, matrix-market, graph6, graphml or edgelist.",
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
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Do not ask before removing runs.")
    ] = False,
) -> None:
    """Remove graphs, collections or experiments."""
    from boundbook.catalog.graphs import removal
    from boundbook.catalog.selection import select_graphs

    if [bool(graphs or where), bool(collections), bool(experiments)].count(True) != 1:
        raise UsageError(
            "say what to remove with one of --graphs or --where, --collection, and --experiment."
        )
    if keep_runs and not experiments:
        raise UsageError("--keep-runs goes with --experiment; a run cannot outlive its graph.")

    def agree(plan: removal.Removal) -> bool:
        try:
            return yes or typer.confirm(f"Remove {plan}?", err=True)
        except typer.Abort:
            say("")
            say("No answer came; --yes removes without asking.")
            return False

    database = database_of(context)
    names = select_graphs(database, graphs or [], where) if graphs or where else []
    names += removal.names_in(database, collections or [])
    done = removal.remove(database, names, experiments or [], agree=agree, keep_runs=keep_runs)
    print(f"Removed {done}.")


def _require_choice(graphs: list[str] | None, where: str | None) -> None:
    if not graphs and not where:
        raise UsageError("choose graphs with --graphs or --where; --graphs '*' takes all.")


def _print_names(names: Iterable["Name"]) -> None:
    for name in names:
        print(f"{name}: {name.vertices} vertices, {name.edges} edges")
