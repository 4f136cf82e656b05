-- Every contradiction, given the table `rejected` of runs that failed verification.
-- Solutions and bounds are scores (see the macro), which `internal.figure` turns back.
WITH answers AS (
    SELECT a.*, r.run_id, r.graph, r.status, r.counters
    FROM internal.answers a
    JOIN internal.numbered_runs r USING (number)
    WHERE r.run_id NOT IN (SELECT run_id FROM rejected)
),
solutions AS (
    SELECT
        family, flipped, problem, params,
        max(solution) AS solution,
        arg_max({'run_id': run_id, 'graph': graph}, (solution, run_id)) AS best
    FROM answers
    WHERE solution IS NOT NULL AND NOT imported
    GROUP BY ALL
),
-- A solution with p clusters is also one to the instance that leaves their number free.
refuters AS (
    SELECT
        family, flipped, problem, params, max(solution) AS solution, arg_max(best, solution) AS best
    FROM (
        FROM solutions
        UNION ALL
        SELECT * REPLACE ('{}' AS params)
        FROM solutions
        WHERE problem IN (SELECT question FROM internal.problems WHERE parameters_restrict)
    )
    GROUP BY ALL
),
standing_bounds AS (
    SELECT
        family, flipped, problem, params,
        min(a.bound) AS bound,
        arg_min(a.run_id, (a.bound, a.run_id)) AS run_id
    FROM answers a
    LEFT JOIN refuters s USING (family, flipped, problem, params)
    WHERE a.bound >= coalesce(s.solution, a.bound) AND NOT a.imported
    GROUP BY ALL
),
-- A digest depends on the order of the vertices, so it is compared within one instance alone.
enumerations AS (
    SELECT
        run_id,
        counter,
        figure,
        first_value(run_id) OVER alike AS first_run,
        first_value(figure) OVER alike AS first_figure
    FROM (
        SELECT a.*, c.counter, a.counters ->> c.counter AS figure
        FROM (FROM answers WHERE counts AND status = 'optimal') a
        CROSS JOIN (VALUES ('digest'), ('total_weight')) AS c (counter)
    )
    WHERE figure IS NOT NULL
    WINDOW alike AS (
        PARTITION BY
            counter, family, flipped, params, solution, CASE counter WHEN 'digest' THEN instance_id END
        ORDER BY run_id
    )
),
rival_claims AS (
    SELECT
        if(a.sign = 1, a.claim_id, b.claim_id) AS claim_id,
        if(a.sign = 1, b.claim_id, a.claim_id) AS other
    FROM internal.claim_questions a
    JOIN internal.claim_questions b USING (family, flipped, problem, params)
    WHERE a.solution > b.bound AND a.consistent AND b.consistent
    UNION
    SELECT a.id, b.id
    FROM internal.all_claims a
    JOIN internal.all_claims b USING (name_key, says_complement, vertices, edges, problem, params)
    WHERE a.lower > b.upper AND a.consistent AND b.consistent
),
findings (kind, run_id, other_run_id, claim_id, finding) AS (
    SELECT 'solution', run_id, NULL::VARCHAR, NULL::VARCHAR, 'fails verification: ' || reason
    FROM rejected
    UNION
    SELECT
        CASE WHEN a.imported THEN 'imported' WHEN a.counts THEN 'count' ELSE 'bound' END,
        a.run_id, s.best.run_id, NULL,
        format(
            'has the bound {}, but run {} on {} found {}',
            internal.figure(a.bound, a.sign, a.total), s.best.run_id, s.best.graph,
            internal.figure(s.solution, a.sign, a.total)
        )
    FROM answers a
    JOIN refuters s USING (family, flipped, problem, params)
    WHERE a.bound < s.solution
    UNION
    SELECT
        'imported', a.run_id, b.run_id, NULL,
        format(
            'has the value {}, but run {} proved the bound {}',
            internal.figure(a.solution, a.sign, a.total), b.run_id,
            internal.figure(b.bound, a.sign, a.total)
        )
    FROM answers a
    JOIN standing_bounds b USING (family, flipped, problem, params)
    WHERE a.imported AND a.solution > b.bound
    UNION
    SELECT
        counter, run_id, first_run, NULL,
        format('has the {} {}, but run {} has {}', counter, figure, first_run, first_figure)
    FROM enumerations
    WHERE figure <> first_figure
    UNION
    SELECT
        'claim against solution', s.best.run_id, NULL, c.claim_id,
        format(
            'the bound {} is refuted by a solution of {}',
            internal.figure(c.bound, c.sign, c.total), internal.figure(s.solution, c.sign, c.total)
        )
    FROM internal.claim_questions c
    JOIN refuters s USING (family, flipped, problem, params)
    WHERE c.bound < s.solution
    UNION
    SELECT
        'claim against bound', b.run_id, NULL, c.claim_id,
        format(
            'the value {} lies beyond the bound {}',
            internal.figure(c.solution, c.sign, c.total), internal.figure(b.bound, c.sign, c.total)
        )
    FROM internal.claim_questions c
    JOIN standing_bounds b USING (family, flipped, problem, params)
    WHERE c.solution > b.bound
    UNION
    SELECT
        'claim against itself', NULL, NULL, id,
        format('the lower bound {} is above the upper bound {}', lower, upper)
    FROM internal.all_claims
    WHERE NOT consistent
    UNION
    SELECT
        'claim against claim', NULL, NULL, a.id,
        if(
            a.problem = b.problem,
            format('the lower bound {} is above the upper bound {} of {}', a.lower, b.upper, b.citation),
            format('contradicts the bounds on {} of {}', b.problem, b.citation)
        )
    FROM rival_claims r
    JOIN internal.all_claims a ON a.id = r.claim_id
    JOIN internal.all_claims b ON b.id = r.other
)
SELECT
    f.kind,
    coalesce(r.graph, c.graph) AS graph,
    r.collection,
    coalesce(r.problem, c.problem) AS problem,
    coalesce(r.params, c.params) AS params,
    f.run_id,
    f.other_run_id,
    f.claim_id,
    concat(c.citation || coalesce(' (' || c.method || ')', '') || ': ', f.finding) AS finding
FROM findings f
LEFT JOIN internal.numbered_runs r USING (run_id)
LEFT JOIN internal.all_claims c ON c.id = f.claim_id
ORDER BY f.claim_id IS NOT NULL, problem, graph, params, kind, f.run_id, finding
