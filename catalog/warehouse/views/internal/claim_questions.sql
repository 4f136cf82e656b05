-- The questions (see `questions`) that each claim answers, through the graphs that it attaches to.
WITH candidates AS (
    SELECT
        c.*,
        n.graph_hash,
        c.edges = g.edges AS fits,
        c.edges = g.vertices * (g.vertices - 1) // 2 - g.edges AS fits_complement,
        c.of_complement <> (c.says_complement <> internal.says_complement(n.name)) AS named_apart
    FROM stored.names n
    JOIN stored.graphs g ON g.hash = n.graph_hash
    JOIN internal.all_claims c ON c.name_key = internal.name_key(n.name) AND c.vertices = g.vertices
),
attached AS (
    -- A graph with exactly half of all pairs, such as san400_0.5_1, fits both ways.
    SELECT *, CASE WHEN fits AND fits_complement THEN named_apart ELSE NOT fits END AS complemented
    FROM candidates
    WHERE fits OR (
        fits_complement
        AND problem IN (SELECT problem FROM internal.problems WHERE has_complementary_form)
    )
)
SELECT DISTINCT
    a.id AS claim_id,
    k.family,
    k.weighted,
    (k.flipped <> a.complemented) <> p.on_complement AS flipped,
    p.question AS problem,
    a.params,
    a.lower,
    a.upper,
    a.consistent,
    a.citation
FROM attached a
JOIN internal.problems p USING (problem)
JOIN internal.equivalent_graphs k ON k.graph_hash = a.graph_hash AND k.weighted = p.weighted
