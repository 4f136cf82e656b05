-- From `paired`, a row for each group and config, and for the virtual best solver.
SELECT
    g."group",
    config,
    count(*) AS instances,
    count(*) FILTER (solved) AS proved,
    count(*) FILTER (reached) AS best,
    sum(failures)::BIGINT AS failures,
    round(exp(avg(ln(seconds + shift))) - shift, 9) + 0 AS sgm_seconds,
    avg(par2) AS par2,
    avg(gap) AS mean_gap,
    avg(integral) AS integral,
    avg(primal_gap) AS primal_gap,
    round(exp(avg(ln(target_seconds + shift))) - shift, 9) + 0 AS target_seconds,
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
