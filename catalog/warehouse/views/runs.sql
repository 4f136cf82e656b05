-- A row for each run, under the name that it was asked for.
SELECT
    r.* EXCLUDE (number),
    d.refuted_by IS NOT NULL AS refuted,
    d.refuted_by,
    d.disputed_by IS NOT NULL AS disputed,
    d.disputed_by,
    coalesce(c.bound = r.lower AND r.status = 'optimal', false) AS certified,
    if(r.status = 'invalid', NULL, c.bound) AS certified_bound,
    c.size AS certificate_bytes,
    c.check_seconds
FROM internal.numbered_runs r
LEFT JOIN internal.doubted_runs d USING (number)
LEFT JOIN stored.certificates c ON c.run_number = r.number
