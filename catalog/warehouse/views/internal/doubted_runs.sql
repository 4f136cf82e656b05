-- Runs whose bound a verified solution refutes, imported ones whose value a proved bound rules
-- out, and runs whose bound a published solution disputes.
WITH published AS (
    SELECT
        family, flipped, problem, params,
        max(solution) AS solution,
        arg_max(citation, (solution, citation)) AS citation
    FROM internal.claim_questions
    WHERE consistent AND solution IS NOT NULL
    GROUP BY ALL
),
doubted AS (
    SELECT
        a.number,
        max(CASE
            WHEN a.bound < b.refuter THEN b.refuter_run
            WHEN a.imported AND a.solution > b.bound THEN b.bound_run
        END) AS refuter_run,
        coalesce(bool_or(a.imported AND a.solution > b.bound), false) AS ruled_out,
        max(p.citation) FILTER (a.bound < p.solution) AS disputed_by
    FROM internal.answers a
    LEFT JOIN internal.question_bounds b USING (family, flipped, problem, params)
    LEFT JOIN published p USING (family, flipped, problem, params)
    WHERE a.bound < greatest(b.refuter, p.solution) OR (a.imported AND a.solution > b.bound)
    GROUP BY a.number
)
SELECT d.number, r.id AS refuted_by, d.ruled_out, d.disputed_by
FROM doubted d
LEFT JOIN stored.runs r ON r.number = d.refuter_run
