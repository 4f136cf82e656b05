-- The questions (see `questions`) that each claim answers, through the graphs that it attaches to.
WITH candidates AS (
    SELECT
        c.*,
        p.* EXCLUDE (problem),
        n.graph_hash,
        internal.total(p.subtracted_from, g.vertices, g.edges, g.positive_weight) AS total,
        g.positive_weight AS graphs_positive_weight,
        c.edges = g.edges AS fits,
        c.edges = g.vertices * (g.vertices - 1) // 2 - g.edges AS fits_complement,
        c.of_complement <> (c.says_complement <> internal.says_complement(n.name)) AS named_apart
    FROM stored.names n
    JOIN stored.graphs g ON g.hash = n.graph_hash
    JOIN internal.all_claims c ON c.name_key = internal.name_key(n.name) AND c.vertices = g.vertices
    JOIN internal.problems p ON p.problem = c.problem
),
attached AS (
    -- A graph with exactly half of all pairs, such as san400_0.5_1, fits both ways.
    SELECT *, CASE WHEN fits AND fits_complement THEN named_apart ELSE NOT fits END AS complemented
    FROM candidates
    WHERE fits OR (fits_complement AND has_complementary_form)
    -- A claim about edge weights does not hold for a copy of the graph that has lost them.
    QUALIFY CASE
        WHEN positive_weight IS NOT NULL THEN positive_weight = graphs_positive_weight
        ELSE NOT uses_edge_weights
            OR graphs_positive_weight IS NOT NULL
            OR count(graphs_positive_weight) OVER (PARTITION BY id) = 0
    END
)
SELECT DISTINCT
    a.id AS claim_id,
    k.family,
    (k.flipped <> a.complemented) <> a.on_complement AS flipped,
    a.question AS problem,
    a.params,
    a.problem AS asked_as,
    a.sign,
    a.total,
    internal.score(if(a.sign = 1, a.lower, a.upper), a.sign, a.total) AS solution,
    internal.score(if(a.sign = 1, a.upper, a.lower), a.sign, a.total) AS bound,
    a.consistent,
    a.citation,
    a.method,
    a.seconds
FROM attached a
JOIN internal.equivalent_graphs k USING (graph_hash, likeness)
