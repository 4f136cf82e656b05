-- Of `ended`, the runs that count: one for each instance, config and seed.
-- Choosing among runs is costly, and mostly there is no choice: one limit, and each seed once.
-- Seeds are told apart by a bit each; those that share one merely take the long way.
WITH pairs AS (
    SELECT
        instance,
        count(*) > bit_count(bit_or(1::BIGINT << (seed % 63)))
            OR min(time_limit) < max(time_limit)
            OR min(memory_limit) < max(memory_limit) AS has_choice
    FROM ended
    GROUP BY instance, entrant
),
complete AS (
    SELECT instance, bool_or(has_choice) AS has_choice
    FROM pairs
    GROUP BY instance
    HAVING count(*) = (SELECT count(*) FROM entrants)
),
tried AS (
    SELECT DISTINCT instance, entrant, time_limit, memory_limit
    FROM ended
    SEMI JOIN (FROM complete WHERE has_choice) USING (instance)
),
-- Where a config ran under several limits, those that most configs share are the fairest.
fairest AS (
    SELECT
        instance,
        entrant,
        unnest(max({'n': n, 'time_limit': time_limit, 'memory_limit': memory_limit}))
    FROM tried
    JOIN (SELECT instance, time_limit, memory_limit, count(*) AS n FROM tried GROUP BY ALL)
        USING (instance, time_limit, memory_limit)
    GROUP BY instance, entrant
),
-- The latest attempt, where one that is done goes before any that would be tried again.
latest AS (
    SELECT arg_max(number, started_at - CASE WHEN status IN ('error', 'lost') THEN 1e10 ELSE 0 END)
        AS number
    FROM ended
    SEMI JOIN fairest USING (instance, entrant, time_limit, memory_limit)
    GROUP BY instance, entrant, seed
),
-- What a late run had when its time was up. One without a history keeps its solution.
in_time AS (
    SELECT
        e.number,
        max(i.lower) FILTER (NOT internal.is_late(i.seconds, e.time_limit)) AS lower,
        min(i.upper) FILTER (NOT internal.is_late(i.seconds, e.time_limit)) AS upper
    FROM (FROM ended WHERE late) e
    JOIN stored.improvements i ON i.run_number = e.number
    GROUP BY e.number
),
judged AS (
    SELECT
        e.*,
        -- A bound that a verified solution refutes is no bound, and its proof is no proof.
        d.refuted_by IS NOT NULL AS refuted,
        d.disputed_by IS NOT NULL AND NOT refuted AS disputed,
        (e.verified OR e.imported) AND d.ruled_out IS NOT true AS has_solution,
        t.number IS NOT NULL AS is_cut,
        if(is_cut, t.lower, e.lower) AS timely_lower,
        if(is_cut, t.upper, e.upper) AS timely_upper,
        if(has_solution, if(e.sign = 1, timely_lower, timely_upper), NULL) AS value,
        if(refuted, NULL, if(e.sign = 1, timely_upper, timely_lower)) AS bound
    FROM ended e
    JOIN complete USING (instance)
    LEFT JOIN internal.doubted_runs d USING (number)
    LEFT JOIN in_time t USING (number)
    WHERE NOT has_choice OR number IN (FROM latest)
)
SELECT
    number,
    instance,
    entrant,
    seed,
    time_limit,
    least(seconds, time_limit) AS seconds,
    judged.seconds IS NOT NULL OR NOT imported AS timed,
    sign,
    refuted,
    disputed,
    late,
    imported,
    if(if(sign = 1, has_solution, NOT refuted), judged.lower, NULL) AS lower,
    if(if(sign = 1, NOT refuted, has_solution), judged.upper, NULL) AS upper,
    -- The solution's value, turned so that larger is better in every problem.
    sign * value AS score,
    bound,
    (status IN ('optimal', 'infeasible') OR (imported AND value = bound) IS true)
        AND NOT refuted AND NOT late AS solved,
    CASE
        WHEN solved THEN 0
        WHEN late AND value = bound THEN 1
        ELSE internal.gap(if(sign = 1, value, bound), if(sign = 1, bound, value))
    END AS final_gap,
    status IN ('error', 'invalid', 'lost', 'refused', 'memory_limit') OR refuted AS failed
FROM judged
