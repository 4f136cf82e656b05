"""Who takes part in a comparison, and with which runs."""

from collections import Counter
from typing import Any

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.warehouse.clauses import literal
from boundbook.catalog.warehouse.engine import Session

COMPARABLE = """
    status NOT IN ('queued', 'running', 'interrupted') AND (time_limit IS NOT NULL OR imported)
"""
"""An interruption is the user's doing, and a solution found elsewhere has no time."""
NO_RUNS = "no ended run is selected; `boundbook run` makes some."


def keep_selected(session: Session, condition: str, experiment: str | None) -> None:
    """Make the views `selected`, and `ended` of those of its runs that can be compared.

    Both are narrow, since they can have millions of rows: `instance` and `entrant` are integers.
    An entrant is a config with a number of threads, under the experiment's label if it has one.
    """
    labels = "SELECT NULL::BIGINT AS number, NULL::VARCHAR AS label"
    if experiment is not None:
        labels = f"""SELECT run_number AS number, label FROM stored.experiment_runs
            WHERE experiment = {literal(experiment)} AND label IS NOT NULL"""
    # The numbers first: DuckDB expects a condition to leave few rows, and would hash them whole.
    session.keep("numbers", f"SELECT number FROM internal.numbered_runs WHERE {condition}")
    session.keep(
        "chosen",
        f"""SELECT r.*, c.problem, c.revision, v.version, coalesce(l.label, c.label) AS label
        FROM stored.runs r
        SEMI JOIN numbers USING (number)
        JOIN stored.configs c ON c.id = r.config_id
        JOIN internal.versions v USING (config_id)
        LEFT JOIN ({labels}) l USING (number)""",
        kind="VIEW",
    )
    session.keep(
        "instance_keys",
        """SELECT instance_id, instance, sign::TINYINT AS sign, longest
        FROM (
            SELECT instance_id, min(number) AS instance, problem,
                max(coalesce(time_limit, seconds)) AS longest
            FROM chosen GROUP BY ALL
        ) JOIN internal.problems USING (problem)""",
    )
    session.keep(
        "entrant_keys",
        """SELECT label, problem, revision, version, imported, config_id, threads,
            min(number) AS entrant
        FROM chosen GROUP BY ALL""",
    )
    session.keep(
        "all_selected",
        """SELECT number, instance, entrant, seed, status, lower, upper, verified, seconds,
            -- An imported run without a limit is charged the instance's longest, if it fails.
            if(imported, coalesce(time_limit, longest, 0), time_limit) AS time_limit,
            coalesce(memory_limit, 0) AS memory_limit, started_at, sign, imported,
            internal.is_late(seconds, chosen.time_limit) AS late
        FROM chosen
        JOIN instance_keys USING (instance_id)
        JOIN entrant_keys USING (label, config_id, threads, imported)""",
    )
    session.keep("selected", "FROM all_selected", kind="VIEW")
    session.keep("ended", f"FROM selected WHERE {COMPARABLE}", kind="VIEW")


def keep_entrants(session: Session) -> tuple[str, dict[str, str]]:
    """Make the table `entrants`. Returns their one problem, and each name's config id, in order."""
    found = session.query(
        "FROM entrant_keys SEMI JOIN ended USING (entrant) ORDER BY ALL"
    ).to_pylist()
    problems = sorted({each["problem"] for each in found})
    if not problems:
        raise BoundbookError(NO_RUNS)
    if len(problems) > 1:
        raise UsageError(f"these runs are of {', '.join(problems)}; choose one with --problem.")
    names = _distinct_names(found)
    rows = [(found[place]["entrant"], name, place) for place, name in enumerate(names)]
    session.add("entrants", from_rows({"entrant": int, "config": str, "place": int}, rows))
    return problems[0], {name: each["config_id"] for name, each in zip(names, found, strict=True)}


def _distinct_names(entrants: list[dict[str, Any]]) -> list[str]:
    """Labels, with whatever tells equal ones apart."""
    ours = {each["label"] for each in entrants if not each["imported"]}
    names = [e["label"] + " [imported]" * (e["imported"] and e["label"] in ours) for e in entrants]
    for key, form in (
        ("threads", "threads={}"),
        ("revision", "revision {}"),
        ("version", "version {}"),
        ("config_id", "{:.6}"),
    ):
        variants = Counter(
            name for name, _ in {*zip(names, (e[key] for e in entrants), strict=True)}
        )
        names = [
            f"{name} [{form.format(each[key])}]" if variants[name] > 1 else name
            for name, each in zip(names, entrants, strict=True)
        ]
    return names


def nothing_in_common(session: Session) -> BoundbookError:
    return BoundbookError(
        f"no instance was run by all the configs ({coverage(session)});"
        " choose some with --solver, or an --experiment."
    )


def coverage(session: Session) -> str:
    counts = session.query(
        """SELECT config, count(DISTINCT instance) AS instances
        FROM ended JOIN entrants USING (entrant) GROUP BY config, place ORDER BY place"""
    )
    return ", ".join(f"{row['config']} ran {row['instances']}" for row in counts.to_pylist())
