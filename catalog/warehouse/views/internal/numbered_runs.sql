-- Most of the view `runs`, with the number by which the stored tables refer to each run.
SELECT
    r.number,
    r.id AS run_id,
    r.instance_id,
    n.name AS graph,
    n.collection,
    i.graph_hash,
    i.problem,
    i.params,
    c.solver,
    c.label AS config,
    r.seed,
    r.status,
    r.lower,
    r.upper,
    r.seconds,
    r.verified,
    r.threads,
    r.time_limit,
    r.memory_limit,
    r.cpu_seconds,
    r.peak_memory,
    r.timed_whole,
    r.counters,
    r.message,
    r.config_id,
    c.revision,
    c.settings,
    m.host AS machine,
    r.machine_id,
    r.campaign_id,
    make_timestamp((r.started_at * 1e6)::BIGINT) AS started_at,
    make_timestamp((r.ended_at * 1e6)::BIGINT) AS ended_at,
    v.version,
    r.imported,
    internal.is_late(r.seconds, r.time_limit) AS late
FROM stored.runs r
JOIN stored.instances i ON i.id = r.instance_id
JOIN stored.names n ON n.id = r.name_id
JOIN stored.configs c ON c.id = r.config_id
JOIN internal.versions v ON v.config_id = r.config_id
LEFT JOIN stored.machines m ON m.id = r.machine_id
