-- The view `best_bounds`, also for problems that are `listed` only once they are used.
WITH reached AS (
    SELECT
        r.graph_hash, r.asked_as, r.key, r.sign, r.total, r.listed, b.params,
        max(b.solution) AS solution,
        arg_max(b.solution_run, (b.solution, -b.solution_run)) FILTER (b.solution IS NOT NULL)
            AS solution_run,
        min(b.bound) AS bound,
        arg_min(b.bound_run, (b.bound, b.bound_run)) AS bound_run,
        min(b.certified) AS certified,
        arg_min(b.certified_run, (b.certified, b.certified_run)) AS certified_run
    FROM internal.question_bounds b
    JOIN internal.readings r USING (family, flipped, problem)
    GROUP BY ALL
)
SELECT
    internal.instance_id(r.graph_hash, r.key, r.params) AS instance_id,
    n.name AS graph,
    n.collection,
    r.graph_hash,
    r.asked_as AS problem,
    r.params,
    internal.figure(if(r.sign = 1, r.solution, r.bound), r.sign, r.total) AS lower,
    internal.figure(if(r.sign = 1, r.bound, r.solution), r.sign, r.total) AS upper,
    coalesce(r.solution = r.bound, false) AS proved,
    coalesce(r.solution = r.certified, false) AS certified,
    internal.figure(r.certified, r.sign, r.total) AS certified_bound,
    if(r.sign = 1, s.id, b.id) AS lower_run_id,
    if(r.sign = 1, b.id, s.id) AS upper_run_id,
    c.id AS certificate_run_id,
    r.listed
FROM reached r
JOIN internal.oldest_names n USING (graph_hash)
LEFT JOIN stored.runs s ON s.number = r.solution_run
LEFT JOIN stored.runs b ON b.number = r.bound_run
LEFT JOIN stored.runs c ON c.number = r.certified_run
WHERE r.solution IS NOT NULL OR r.bound IS NOT NULL
