-- A row for each run that counts, with the moment at which it found its solution.
WITH found AS (
    SELECT a.number, min(i.seconds) AS found_at
    FROM attempts a
    JOIN stored.improvements i
        ON i.run_number = a.number AND if(a.sign = 1, i.lower, -i.upper) >= a.score
    GROUP BY a.number
)
SELECT
    c.instance_id,
    e.config,
    a.seed,
    r.id AS run_id,
    a.sign,
    a.sign * a.score AS value,
    a.bound,
    a.solved,
    if(a.timed AND a.score IS NOT NULL, least(f.found_at, a.seconds), NULL) AS found_at
FROM attempts a
JOIN entrants e USING (entrant)
JOIN compared c USING (instance)
JOIN stored.runs r ON r.number = a.number
LEFT JOIN found f ON f.number = a.number
ORDER BY c.instance_id, e.place, a.seed
