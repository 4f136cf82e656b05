-- A row for each name of a graph.
WITH described AS (
    SELECT
        *,
        vertices * (vertices - 1) // 2 AS pairs,
        count(*) OVER (PARTITION BY fingerprint) > 1 AS probable_duplicate
    FROM stored.graphs
)
SELECT
    n.name,
    n.collection,
    g.hash,
    g.vertices,
    g.edges,
    CASE WHEN g.pairs > 0 THEN g.edges / g.pairs ELSE 0 END AS density,
    -- Thirds, as in Bulhões et al.; in integers, since many small graphs lie right on a border.
    CASE
        WHEN 3 * g.edges <= g.pairs THEN 'sparse'
        WHEN 3 * g.edges <= 2 * g.pairs THEN 'medium'
        ELSE 'dense'
    END AS density_class,
    g.min_degree,
    CASE WHEN g.vertices > 0 THEN 2 * g.edges / g.vertices ELSE 0 END AS mean_degree,
    g.max_degree,
    g.components,
    g.degeneracy,
    g.total_weight,
    g.min_weight,
    g.max_weight,
    g.fingerprint,
    g.probable_duplicate,
    parent.name AS parent,
    parent.graph_hash AS parent_hash,
    d.operation,
    d.params AS operation_params,
    n.archive,
    n.member,
    n.checksum,
    n.format,
    n.options,
    n.warnings,
    n.notes,
    make_timestamp((n.created_at * 1e6)::BIGINT) AS created_at,
    g.weighted_pairs,
    g.positive_weight
FROM stored.names n
JOIN described g ON g.hash = n.graph_hash
LEFT JOIN stored.derivations d ON d.name_id = n.id
LEFT JOIN stored.names parent ON parent.id = d.parent_id
