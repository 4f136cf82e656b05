"""What is published, also of graphs that are not in the catalogue."""

from textwrap import shorten

from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import BY_INSTANCE, equal, like, literal

_SHORT = 36
_WITH_EACH_SIDES_CITATION = """
    SELECT
        p.*,
        internal.joined(list(DISTINCT c.citation) FILTER (c.lower = p.lower)) AS lower_citation,
        internal.joined(list(DISTINCT c.citation) FILTER (c.upper = p.upper)) AS upper_citation
    FROM published_bounds p
    JOIN internal.all_claims c USING (vertices, edges, problem, params)
    WHERE c.consistent
        AND c.name_key = internal.name_key(p.graph)
        AND c.says_complement = internal.says_complement(p.graph)
    GROUP BY ALL
"""
_OF_AN_INSTANCE = """
    SELECT c.claim_id
    FROM internal.claim_questions c JOIN internal.readings r USING (family, flipped, problem)
    WHERE internal.instance_id(r.graph_hash, r.key, c.params) = {}
"""


def published(
    live: LiveWarehouse, problem: str | None, search: str | None, gap: str | None
) -> Listing:
    """The best bounds of each instance. `gap` is open or closed."""
    state = {None: "true", "open": "NOT closed", "closed": "closed"}.get(gap, "false")
    where = f"{equal(problem=problem)} AND {like('graph', search)} AND {state}"
    sql = f"FROM ({_WITH_EACH_SIDES_CITATION}) WHERE {where}"
    return Listing(live, sql, f"problem, {BY_INSTANCE}, vertices, edges")


def claims(
    live: LiveWarehouse,
    problem: str | None,
    search: str | None,
    cited: str | None,
    instance_id: str | None,
) -> Listing:
    """As their sources state them. `cited` may join several citations, as the views do.

    An instance's claims include those on its complement.
    """
    conditions = [equal(problem=problem), like("graph", search)]
    if cited is not None:
        conditions.append(f"contains({literal(f'; {cited}; ')}, '; ' || citation || '; ')")
    if instance_id is not None:
        conditions.append(f"claim_id IN ({_OF_AN_INSTANCE.format(literal(instance_id))})")
    sql = f"SELECT * EXCLUDE (source) FROM claims WHERE {' AND '.join(conditions)}"
    return Listing(live, sql, f"problem, {BY_INSTANCE}, citation, method, claim_id")


def short_citations(live: LiveWarehouse) -> dict[str, str]:
    """The authors and year of each citation, or else its start. The longest comes first."""
    rows = live.records("""
        SELECT citation, internal.short_citation(citation) AS short
        FROM (SELECT DISTINCT citation FROM internal.all_claims) ORDER BY length(citation) DESC
    """)
    return {row["citation"]: shorten(row["short"], _SHORT, placeholder=" …") for row in rows}


def methods(live: LiveWarehouse, problem: str) -> list[str]:
    """Those with published results for this problem on graphs of the catalogue."""
    return live.values(f"""
        SELECT DISTINCT method FROM internal.claim_questions
        WHERE method IS NOT NULL
            AND problem IN (SELECT question FROM internal.problems WHERE {equal(problem=problem)})
        ORDER BY method
    """)
