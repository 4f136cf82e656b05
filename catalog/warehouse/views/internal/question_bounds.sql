-- The best verified solution to each question, and the best bound that no solution refutes.
WITH gathered AS (
    SELECT
        q.* EXCLUDE (instance_id),
        CASE
            WHEN q.maximises THEN max(r.lower) FILTER (r.verified)
            ELSE min(r.upper) FILTER (r.verified)
        END AS solution,
        list(CASE WHEN q.maximises THEN r.upper ELSE r.lower END) AS bounds
    FROM stored.runs r
    JOIN internal.questions q USING (instance_id)
    WHERE r.lower IS NOT NULL OR r.upper IS NOT NULL
    GROUP BY q.family, q.weighted, q.flipped, q.problem, q.params, q.maximises, q.counts
),
-- A solution with p clusters also refutes bounds on the instance that leaves their number free.
unrestricted AS (
    SELECT
        g.family,
        g.flipped,
        problem,
        '{}' AS params,
        CASE WHEN g.maximises THEN max(g.solution) ELSE min(g.solution) END AS best_under_any
    FROM gathered g
    JOIN internal.problems p USING (problem)
    WHERE p.parameters_restrict
    GROUP BY g.family, g.flipped, problem, g.maximises
)
SELECT
    family,
    weighted,
    flipped,
    problem,
    params,
    coalesce(best_under_any, solution) AS refuter,
    CASE
        WHEN maximises THEN solution
        ELSE list_max([b FOR b IN bounds IF b <= coalesce(refuter, b)])
    END AS lower,
    CASE
        WHEN NOT maximises THEN solution
        -- A count cannot be verified either, so of two that disagree neither is a proof.
        WHEN counts AND list_min(bounds) < solution THEN NULL
        ELSE list_min([b FOR b IN bounds IF b >= coalesce(refuter, b)])
    END AS upper
FROM gathered
LEFT JOIN unrestricted USING (family, flipped, problem, params)
