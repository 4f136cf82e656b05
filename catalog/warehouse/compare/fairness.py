"""What a reader must know before trusting a comparison."""

from collections.abc import Iterator
from typing import Any

from boundbook.catalog.warehouse.compare.entrants import coverage
from boundbook.catalog.warehouse.engine import Session

_FIGURES = """
    SELECT
        (SELECT count(*) FROM selected) - (SELECT count(*) FROM ended) AS set_aside,
        (SELECT count(DISTINCT instance) FROM ended) AS instances,
        (SELECT count(*) FROM compared) AS compared,
        (SELECT count(*) FROM ended SEMI JOIN compared USING (instance)) - count(*)
            AS superseded,
        count(*) FILTER (a.refuted) AS refuted,
        count(*) FILTER (a.disputed) AS disputed,
        count(*) FILTER (a.late) AS late,
        count(*) FILTER (a.imported) AS imported,
        count(*) FILTER (NOT a.timed) AS untimed,
        count(*) FILTER (a.imported AND r.time_limit IS NULL) AS unlimited,
        list_sort(list(DISTINCT a.time_limit) FILTER (a.time_limit > 0)) AS time_limits,
        count(DISTINCT coalesce(r.memory_limit, 0)) AS memory_limits,
        list_sort(list(DISTINCT r.threads)) AS threads,
        list_sort(list(DISTINCT m.host || ' (' || m.processor || ')') FILTER (m.id IS NOT NULL))
            AS machines,
        count(DISTINCT r.timed_whole) FILTER (r.seconds IS NOT NULL) AS timings,
        (SELECT sum(failures)::BIGINT FROM cells) AS failures,
        (SELECT [min(seeds), max(seeds)] FROM cells) AS seeds
    FROM attempts a
    JOIN stored.runs r USING (number)
    LEFT JOIN stored.machines m ON m.id = r.machine_id
"""
_COUNTED = {
    "refuted": "Runs that count as failed because a verified solution refutes their bound, or a"
    " proved bound their value: {}; see `boundbook audit`.",
    "disputed": "Runs whose bound is disputed, since a better solution is published: {}. They"
    " count as they are; see `boundbook audit`.",
    "late": "Runs that went on past their limit, and count as unproved, with what they had in"
    " time: {}.",
    "imported": "Runs that are imported from a table, and so are unverified: {}. Their times may be"
    " of another machine.",
    "untimed": "Imported runs without a time, which win and lose by their values alone: {}.",
    "unlimited": "Imported runs without a limit, which get the longest on their instance: {}.",
}


def notes(session: Session) -> Iterator[str]:
    figures = session.query(_FIGURES).to_pylist()[0]
    if left_out := figures["instances"] - figures["compared"]:
        yield (
            f"{left_out} of {figures['instances']} instances are left out, because not every"
            f" config ran them: {coverage(session)}."
        )
    if set_aside := figures["set_aside"]:
        yield f"Runs not counted because they are unfinished, interrupted or untimed: {set_aside}."
    if figures["superseded"]:
        yield (
            "Runs that give way to a later attempt, or to one under limits that are larger or that"
            f" more configs share: {figures['superseded']}."
        )
    if figures["failures"]:
        yield f"Failed runs, each charged its time limit: {figures['failures']}."
    yield from (text.format(figures[key]) for key, text in _COUNTED.items() if figures[key])
    yield from _unequal_conditions(figures)


def _unequal_conditions(figures: dict[str, Any]) -> Iterator[str]:
    if len(limits := figures["time_limits"] or []) > 1:
        yield f"The time limits differ, from {limits[0]:g} s to {limits[-1]:g} s."
    if figures["memory_limits"] > 1:
        yield "The memory limits differ."
    if len(figures["threads"]) > 1:
        yield f"The numbers of threads differ: {', '.join(map(str, figures['threads']))}."
    if len(figures["machines"] or []) > 1:
        yield f"The machines differ: {', '.join(figures['machines'])}."
    if figures["timings"] > 1:
        yield "Some times are of a whole outside program, start-up included, and others are not."
    fewest, most = figures["seeds"]
    if fewest < most:
        yield f"The numbers of seeds differ, from {fewest} to {most}."
