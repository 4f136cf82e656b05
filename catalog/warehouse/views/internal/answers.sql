-- Each run's solution and bound as scores (see the macro), beside the question that they answer.
SELECT
    r.number,
    r.started_at,
    r.imported,
    q.*,
    CASE
        WHEN r.verified OR r.imported
            THEN internal.score(if(q.sign = 1, r.lower, r.upper), q.sign, q.total)
    END AS solution,
    internal.score(if(q.sign = 1, r.upper, r.lower), q.sign, q.total) AS bound
FROM stored.runs r
JOIN internal.questions q USING (instance_id)
