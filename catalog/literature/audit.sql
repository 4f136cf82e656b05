-- Every contradiction, given the table `rejected` of runs that failed verification.
-- Values and bounds are multiplied by `sign`, so that larger is better in every problem.
WITH answers AS (
    SELECT
        q.*,
        r.run_id,
        r.graph,
        r.status,
        r.counters,
        CASE WHEN q.maximises THEN 1 ELSE -1 END AS sign,
        CASE WHEN NOT r.verified THEN NULL WHEN q.maximises THEN r.lower ELSE -r.upper END AS value,
        CASE WHEN q.maximises THEN r.upper ELSE -r.lower END AS bound
    FROM runs r
    JOIN internal.questions q USING (instance_id)
    WHERE r.run_id NOT IN (SELECT run_id FROM rejected)
),
solutions AS (
    SELECT
        family, weighted, flipped, problem, params,
        max(value) AS value,
        arg_max({'run_id': run_id, 'graph': graph}, (value, run_id)) AS best
    FROM answers
    WHERE value IS NOT NULL
    GROUP BY ALL
),
-- A solution with p clusters is also one to the instance that leaves their number free.
refuters AS (
    SELECT family, weighted, flipped, problem, params, max(value) AS value, arg_max(best, value) AS best
    FROM (
        FROM solutions
        UNION ALL
        SELECT * REPLACE ('{}' AS params)
        FROM solutions
        WHERE problem IN (SELECT problem FROM internal.problems WHERE parameters_restrict)
    )
    GROUP BY ALL
),
standing_bounds AS (
    SELECT
        family, weighted, flipped, problem, params,
        min(a.bound) AS bound,
        arg_min(a.run_id, (a.bound, a.run_id)) AS run_id
    FROM answers a
    LEFT JOIN refuters s USING (family, weighted, flipped, problem, params)
    WHERE a.bound >= coalesce(s.value, a.bound)
    GROUP BY ALL
),
published AS (
    SELECT
        q.*,
        CASE WHEN p.maximises THEN 1 ELSE -1 END AS sign,
        CASE WHEN p.maximises THEN q.lower ELSE -q.upper END AS value,
        CASE WHEN p.maximises THEN q.upper ELSE -q.lower END AS bound
    FROM internal.claim_questions q
    JOIN internal.problems p USING (problem)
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
            counter, family, flipped, params, value, CASE counter WHEN 'digest' THEN instance_id END
        ORDER BY run_id
    )
),
rival_claims AS (
    SELECT a.claim_id, b.claim_id AS other
    FROM internal.claim_questions a
    JOIN internal.claim_questions b USING (family, weighted, flipped, problem, params)
    WHERE a.lower > b.upper AND a.consistent AND b.consistent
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
        CASE WHEN a.counts THEN 'count' ELSE 'bound' END, a.run_id, s.best.run_id, NULL,
        format(
            'has the bound {}, but run {} on {} found {}',
            a.sign * a.bound, s.best.run_id, s.best.graph, a.sign * s.value
        )
    FROM answers a
    JOIN refuters s USING (family, weighted, flipped, problem, params)
    WHERE a.bound < s.value
    UNION
    SELECT
        counter, run_id, first_run, NULL,
        format('has the {} {}, but run {} has {}', counter, figure, first_run, first_figure)
    FROM enumerations
    WHERE figure <> first_figure
    UNION
    SELECT
        'claim against solution', s.best.run_id, NULL, c.claim_id,
        format('the bound {} is refuted by a solution of {}', c.sign * c.bound, c.sign * s.value)
    FROM published c
    JOIN refuters s USING (family, weighted, flipped, problem, params)
    WHERE c.bound < s.value
    UNION
    SELECT
        'claim against bound', b.run_id, NULL, c.claim_id,
        format('the value {} lies beyond the bound {}', c.sign * c.value, c.sign * b.bound)
    FROM published c
    JOIN standing_bounds b USING (family, weighted, flipped, problem, params)
    WHERE c.value > b.bound
    UNION
    SELECT
        'claim against itself', NULL, NULL, id,
        format('the lower bound {} is above the upper bound {}', lower, upper)
    FROM internal.all_claims
    WHERE NOT consistent
    UNION
    SELECT
        'claim against claim', NULL, NULL, a.id,
        format('the lower bound {} is above the upper bound {} of {}', a.lower, b.upper, b.citation)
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
LEFT JOIN runs r USING (run_id)
LEFT JOIN internal.all_claims c ON c.id = f.claim_id
ORDER BY f.claim_id IS NOT NULL, problem, graph, params, kind, f.run_id, finding
