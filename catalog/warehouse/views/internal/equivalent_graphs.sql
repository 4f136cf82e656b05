-- Graphs of one `family` are known to be the same up to the order of vertices, or, where `flipped`
-- differs, complements. Each graph has a family for each `likeness`: one in which vertex `weights`
-- matter, one in which only `edges` do, and its `identity` alone.
-- A graph known to be its own complement is there both flipped and not.
WITH RECURSIVE copies AS (
    SELECT d.name_id, d.operation, child.graph_hash AS one, parent.graph_hash AS other
    FROM stored.derivations d
    JOIN stored.names child ON child.id = d.name_id
    JOIN stored.names parent ON parent.id = d.parent_id
    WHERE d.operation IN ('shuffle', 'complement', 'weights')
),
pairs AS (
    SELECT one, other, operation FROM copies
    UNION
    SELECT hash, complement_hash, 'complement'
    FROM stored.graphs
    WHERE complement_hash IN (SELECT hash FROM stored.graphs)
),
links AS (
    SELECT one, other, operation FROM pairs UNION SELECT other, one, operation FROM pairs
),
-- Walks start only from originals: from each of k shuffled copies, they would take k² steps.
walks (origin, weighted, graph_hash, flipped) AS (
    SELECT DISTINCT n.graph_hash, w.weighted, n.graph_hash, false
    FROM stored.names n
    CROSS JOIN (VALUES (false), (true)) AS w (weighted)
    LEFT JOIN copies c ON c.name_id = n.id
    WHERE c.name_id IS NULL OR (w.weighted AND c.operation = 'weights')
    UNION
    SELECT w.origin, w.weighted, l.other, w.flipped <> (l.operation = 'complement')
    FROM walks w
    JOIN links l ON l.one = w.graph_hash
    WHERE NOT (w.weighted AND l.operation = 'weights')
)
SELECT graph_hash, likeness, dense_rank() OVER (ORDER BY origin, likeness) AS family, flipped
FROM (
    (
        SELECT origin, if(weighted, 'weights', 'edges') AS likeness, graph_hash, flipped
        FROM walks QUALIFY origin = min(origin) OVER (PARTITION BY graph_hash, weighted)
    )
    UNION ALL
    SELECT hash, 'identity', hash, false FROM stored.graphs
)
