-- A row for each instance that some run's bound holds for, whether or not it was run itself.
WITH reached AS (
    SELECT
        k.graph_hash,
        p.problem,
        b.params,
        max(b.lower) AS lower,
        min(b.upper) AS upper
    FROM internal.question_bounds b
    JOIN internal.equivalent_graphs k USING (family, weighted)
    JOIN internal.problems p
        ON p.question = b.problem AND p.on_complement = (k.flipped <> b.flipped)
    GROUP BY ALL
)
SELECT
    internal.instance_id(r.graph_hash, r.problem, r.params) AS instance_id,
    n.name AS graph,
    n.collection,
    r.graph_hash,
    r.problem,
    r.params,
    r.lower,
    r.upper,
    coalesce(r.lower = r.upper, false) AS proved
FROM reached r
JOIN internal.oldest_names n USING (graph_hash)
WHERE r.lower IS NOT NULL OR r.upper IS NOT NULL
