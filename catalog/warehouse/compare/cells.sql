-- A row for each instance and config, with the seeds aggregated.
WITH measured AS (
    SELECT
        a.*,
        c.target,
        CASE WHEN a.solved THEN a.seconds ELSE a.time_limit END AS charged,
        coalesce(a.score = c.target, a.solved) AS hit,
        CASE WHEN hit THEN least(h.hit_at, a.seconds) ELSE a.time_limit END AS charged_to_target,
        CASE
            WHEN final_gap = 1 THEN a.time_limit
            ELSE coalesce(h.area, 0)
                + (coalesce(h.last_gap, 1) - final_gap) * a.seconds
                + final_gap * a.time_limit
        END AS area
    FROM attempts a
    JOIN compared c USING (instance)
    LEFT JOIN histories h USING (number)
),
-- Worst first, so that the median seed is the middle one, or the worse of two.
ranked AS (
    SELECT *, row_number() OVER seeds = (count(*) OVER seeds + 1) // 2 AS is_median
    FROM measured
    WINDOW seeds AS (
        PARTITION BY instance, entrant
        ORDER BY solved, score NULLS FIRST, if(solved, charged, charged_to_target) DESC, number
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
    )
)
SELECT
    instance,
    entrant,
    any_value(number) FILTER (is_median) AS number,
    count(*) AS seeds,
    any_value(time_limit) AS time_limit,
    2 * count(*) FILTER (solved) > count(*) AS solved,
    median(charged) AS seconds,
    avg(CASE WHEN solved THEN charged ELSE 2 * time_limit END) AS par2,
    avg(final_gap) AS gap,
    avg(area) AS integral,
    2 * count(*) FILTER (hit) > count(*) AS reached,
    median(charged_to_target) AS target_seconds,
    avg(CASE WHEN hit THEN 0 ELSE internal.gap(score, target) END) AS primal_gap,
    count(*) FILTER (failed) AS failures,
    bool_or(refuted) AS refuted,
    bool_or(disputed) AS disputed,
    bool_or(late) AS late,
    bool_or(imported) AS imported,
    bool_and(timed) AS timed
FROM ranked
GROUP BY instance, entrant
