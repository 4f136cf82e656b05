-- Instances that agree in family, flipped, problem and params have the same optimal score.
SELECT
    i.id AS instance_id,
    k.family,
    k.flipped <> p.on_complement AS flipped,
    p.question AS problem,
    i.params,
    p.sign,
    internal.total(p.subtracted_from, g.vertices, g.edges, g.positive_weight) AS total,
    p.counts
FROM stored.instances i
JOIN internal.problems p USING (problem)
JOIN stored.graphs g ON g.hash = i.graph_hash
JOIN internal.equivalent_graphs k ON k.graph_hash = i.graph_hash AND k.likeness = p.likeness
