-- Every way to put a question: as which problem, and of which graph.
SELECT
    k.family,
    k.flipped <> p.on_complement AS flipped,
    p.question AS problem,
    k.graph_hash,
    p.problem AS asked_as,
    p.key,
    p.sign,
    internal.total(p.subtracted_from, g.vertices, g.edges, g.positive_weight) AS total,
    NOT p.listed_only_if_used OR p.problem IN (SELECT problem FROM stored.configs) AS listed
FROM internal.equivalent_graphs k
JOIN internal.problems p USING (likeness)
JOIN stored.graphs g ON g.hash = k.graph_hash
