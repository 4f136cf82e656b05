-- The best verified solution to each question, and the best bound that no solution refutes, as
-- scores, each with the number of the first run that gave it.
WITH solutions AS (
    SELECT
        family, flipped, problem, params,
        any_value(counts) AS counts,
        max(solution) AS solution,
        arg_max(number, (solution, -started_at)) FILTER (solution IS NOT NULL) AS solution_run,
        min(bound) AS least_bound
    FROM internal.answers
    WHERE NOT imported AND (solution IS NOT NULL OR bound IS NOT NULL)
    GROUP BY ALL
),
-- A solution with p clusters also refutes bounds on the instance that leaves their number free.
refuters AS (
    SELECT
        family, flipped, problem, params,
        max(solution) AS refuter,
        arg_max(solution_run, (solution, -solution_run)) AS refuter_run
    FROM (
        FROM solutions
        UNION ALL
        SELECT * REPLACE ('{}' AS params)
        FROM solutions
        WHERE problem IN (SELECT question FROM internal.problems WHERE parameters_restrict)
    )
    WHERE solution IS NOT NULL
    GROUP BY ALL
),
standing AS (
    SELECT
        family, flipped, problem, params,
        min(a.bound) AS bound,
        arg_min(a.number, (a.bound, a.started_at)) AS bound_run
    FROM internal.answers a
    LEFT JOIN refuters USING (family, flipped, problem, params)
    WHERE NOT a.imported AND a.bound >= coalesce(refuter, a.bound)
    GROUP BY ALL
),
checked AS (
    SELECT
        family, flipped, problem, params,
        min(internal.score(c.bound, a.sign, a.total)) AS certified,
        arg_min(a.number, (internal.score(c.bound, a.sign, a.total), a.started_at)) AS certified_run
    FROM stored.certificates c
    JOIN internal.answers a ON a.number = c.run_number AND a.bound IS NOT NULL
    GROUP BY ALL
)
SELECT
    family, flipped, problem, params,
    solution,
    solution_run,
    refuter,
    refuter_run,
    -- A count cannot be verified either, so of two that disagree neither is a proof.
    if(counts AND least_bound < solution, NULL, bound) AS bound,
    if(counts AND least_bound < solution, NULL, bound_run) AS bound_run,
    if(certified < refuter, NULL, certified) AS certified,
    if(certified < refuter, NULL, certified_run) AS certified_run
FROM solutions
LEFT JOIN refuters USING (family, flipped, problem, params)
LEFT JOIN standing USING (family, flipped, problem, params)
LEFT JOIN checked USING (family, flipped, problem, params)
