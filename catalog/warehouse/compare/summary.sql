-- From `paired`, a row for each group and config, and for the virtual best solver.
SELECT
    g."group",
    config,
    count(*) AS instances,
    count(*) FILTER (solved) AS proved,
    count(*) FILTER (reached) AS best,
    sum(failures)::BIGINT AS failures,
    if(bool_and(timed), round(exp(avg(ln(seconds + shift))) - shift, 9) + 0, NULL) AS sgm_seconds,
    if(bool_and(timed), avg(par2), NULL) AS par2,
    avg(gap) AS mean_gap,
    if(bool_and(timed), avg(integral), NULL) AS integral,
    avg(primal_gap) AS primal_gap,
    if(bool_and(timed), round(exp(avg(ln(target_seconds + shift))) - shift, 9) + 0, NULL)
        AS target_seconds,
    sum((outcome = 1)::INTEGER)::BIGINT AS wins,
    sum((outcome = 0)::INTEGER)::BIGINT AS ties,
    sum((outcome = -1)::INTEGER)::BIGINT AS losses,
    count(*) FILTER (lost_proof) AS lost_proofs,
    count(*) FILTER (disputed) AS disputed,
    list(time_difference) FILTER (time_difference <> 0) AS time_differences,
    list(quality_difference) FILTER (quality_difference <> 0) AS quality_differences
FROM paired p
JOIN grouped g USING (instance)
GROUP BY g.place, g."group", p.place, config, shift
ORDER BY g.place, p.place NULLS LAST
