-- A row for each run in each experiment that it serves.
SELECT
    e.experiment,
    r.id AS run_id,
    coalesce(e.label, c.label) AS config,
    v.version,
    v.version = max(v.version) OVER (PARTITION BY e.experiment, c.problem, config, r.imported) AS newest
FROM stored.experiment_runs e
JOIN stored.runs r ON r.number = e.run_number
JOIN stored.configs c ON c.id = r.config_id
JOIN internal.versions v ON v.config_id = c.id
