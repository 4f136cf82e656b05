-- Instances that agree in every column after `instance_id` have the same optimum.
SELECT
    i.id AS instance_id,
    k.family,
    k.weighted,
    k.flipped <> p.on_complement AS flipped,
    p.question AS problem,
    i.params,
    p.maximises,
    p.counts
FROM stored.instances i
JOIN internal.problems p USING (problem)
JOIN internal.equivalent_graphs k ON k.graph_hash = i.graph_hash AND k.weighted = p.weighted
