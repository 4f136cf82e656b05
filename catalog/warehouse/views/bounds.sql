-- Our best bounds beside the published ones, for each instance in the catalogue that has either.
WITH reached AS (
    SELECT
        k.graph_hash,
        p.problem,
        c.params,
        c.lower,
        c.upper,
        c.citation
    FROM internal.claim_questions c
    JOIN internal.equivalent_graphs k USING (family, weighted)
    JOIN internal.problems p
        ON p.question = c.problem AND p.on_complement = (k.flipped <> c.flipped)
    WHERE c.consistent
),
published AS (
    SELECT
        graph_hash,
        problem,
        params,
        max(lower) AS published_lower,
        min(upper) AS published_upper,
        string_agg(DISTINCT citation, '; ' ORDER BY citation) AS citation
    FROM (
        FROM reached
        WINDOW instance AS (PARTITION BY graph_hash, problem, params)
        QUALIFY lower = max(lower) OVER instance OR upper = min(upper) OVER instance
    )
    GROUP BY ALL
),
beside AS (
    SELECT
        *,
        greatest(lower, published_lower) AS known_lower,
        least(upper, published_upper) AS known_upper
    FROM (SELECT * EXCLUDE (graph, collection) FROM best_bounds)
    FULL JOIN published USING (graph_hash, problem, params)
)
SELECT
    coalesce(instance_id, internal.instance_id(graph_hash, problem, params)) AS instance_id,
    n.name AS graph,
    n.collection,
    graph_hash,
    problem,
    params,
    lower,
    upper,
    coalesce(proved, false) AS proved,
    published_lower,
    published_upper,
    coalesce(known_lower = known_upper, false) AS closed,
    CASE
        WHEN known_lower > known_upper THEN 'disputed'
        WHEN closed AND citation IS NOT NULL AND published_lower IS DISTINCT FROM published_upper
            THEN 'newly closed'
        WHEN lower > published_lower OR upper < published_upper THEN 'improved'
        WHEN CASE WHEN maximises THEN lower = published_lower ELSE upper = published_upper END
            THEN 'matched'
        WHEN closed THEN 'closed'
        ELSE 'open'
    END AS standing,
    citation
FROM beside
JOIN internal.problems USING (problem)
JOIN internal.oldest_names n USING (graph_hash)
