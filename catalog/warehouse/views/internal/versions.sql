-- The versions of a solver, in the order of first use. Two programs under one description are
-- two solvers, and so are a table of results and the solver that it is named after.
SELECT
    id AS config_id,
    dense_rank() OVER (
        PARTITION BY problem, solver, program ORDER BY first_use, revision, checksum
    ) AS version
FROM (
    SELECT
        *,
        if(checksum = 'imported', '', changed ->> 'program') AS program,
        min(first_used_at) OVER (PARTITION BY problem, solver, program, revision, checksum)
            AS first_use
    FROM stored.configs
)
