"""What to type when there is nothing to show yet."""

from boundbook.catalog.warehouse.browse.overview import sizes
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import text


def lacks_graphs() -> bool:
    """Whether the database has no graphs, in which case the page now says what to do."""
    if sizes(live())["graphs"]:
        return False
    state = f"There is no database {live().title} yet." if live().database.is_missing else ""
    state = state or f"The database {live().title} is empty."
    demo = live().demo_nearby()
    if demo:
        text.advice(
            f"{state} The demo's results are in {demo}. To see them, end this dashboard and type:",
            f"boundbook --db {demo} dashboard",
        )
    text.advice(
        f"{'Or import' if demo else f'{state} Import'} a file, folder or archive of graphs,"
        " and solve them:",
        "boundbook import graphs.zip",
        "boundbook run --problem clique --graphs '*' --time-limit 10",
    )
    _remind()
    if not demo:
        text.advice("Or look around in a database of examples:", "boundbook demo --dashboard")
    return True


def lacks_runs() -> bool:
    """The same for runs."""
    if lacks_graphs():
        return True
    if sizes(live())["runs"]:
        return False
    text.advice(
        "There are graphs, but no runs yet. Solve them:",
        "boundbook run --problem clique --graphs '*' --time-limit 10",
    )
    _remind()
    return True


def _remind() -> None:
    text.remark("If the dashboard was given --db, give these the same. Their results appear here.")
