"""What to type when there is nothing to show yet."""

from boundbook.catalog.warehouse.browse.overview import totals
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import text


def lacks_graphs() -> bool:
    """Whether the database has no graphs, in which case the page now says what to do."""
    if totals(live())["graphs"]:
        return False
    text.advice(
        "This database is empty. Import a file, folder or archive of graphs, and solve them:",
        "boundbook import graphs.zip",
        "boundbook run --problem clique --graphs '*' --time-limit 10",
    )
    text.advice("Or look around in a database of examples:", "boundbook demo --dashboard")
    _remind()
    return True


def lacks_runs() -> bool:
    """The same for runs."""
    if lacks_graphs():
        return True
    if totals(live())["runs"]:
        return False
    text.advice(
        "There are graphs, but no runs yet. Solve them:",
        "boundbook run --problem clique --graphs '*' --time-limit 10",
    )
    _remind()
    return True


def _remind() -> None:
    text.remark("If the dashboard was given --db, give these the same. This page fills by itself.")
