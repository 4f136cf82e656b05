-- Each cell, and the virtual best solver's, against the baseline's on the same instance.
-- The table `terms` has one row: the shift, the baseline, and whether the race is to the target.
WITH virtual AS (
    SELECT
        instance,
        bool_or(solved) AS solved,
        bool_or(reached) AS reached,
        bool_and(timed) AS timed,
        min(COLUMNS('^(seconds|par2|gap|integral|target_seconds|primal_gap)$'))
    FROM cells
    GROUP BY instance
    HAVING count(*) > 1
),
raced AS (
    SELECT
        c.*,
        t.*,
        CASE WHEN t.to_target THEN c.target_seconds ELSE c.seconds END AS time,
        CASE WHEN t.to_target THEN c.reached ELSE c.solved END AS finished,
        CASE WHEN t.to_target THEN c.primal_gap ELSE c.gap END AS shortfall
    FROM (FROM cells JOIN entrants USING (entrant) UNION ALL BY NAME FROM virtual) c, terms t
)
SELECT
    c.*,
    CASE
        WHEN b.instance IS NULL THEN NULL
        WHEN c.finished <> b.finished THEN if(c.finished, 1, -1)
        WHEN NOT c.finished THEN sign(round(b.shortfall - c.shortfall, 12))
        WHEN NOT (c.timed AND b.timed) THEN 0
        -- Closer times than these are within the noise of measuring.
        WHEN abs(c.time - b.time) <= greatest(0.01, 0.1 * least(c.time, b.time)) THEN 0
        ELSE sign(b.time - c.time)
    END AS outcome,
    if(c.timed AND b.timed, round(ln((c.time + c.shift) / (b.time + c.shift)), 12), NULL)
        AS time_difference,
    b.solved AND NOT c.solved AS lost_proof,
    round(c.primal_gap - b.primal_gap, 12) AS quality_difference
FROM raced c
LEFT JOIN (FROM raced WHERE config = baseline) b
    ON b.instance = c.instance AND c.config <> c.baseline
