-- The view `bounds`, also for problems that are `listed` only once they are used.
WITH reached AS (
    SELECT
        r.graph_hash,
        r.asked_as AS problem,
        c.params,
        internal.figure(if(r.sign = 1, c.solution, c.bound), r.sign, r.total) AS lower,
        internal.figure(if(r.sign = 1, c.bound, c.solution), r.sign, r.total) AS upper,
        c.citation,
        r.listed OR r.asked_as = c.asked_as AS listed
    FROM internal.claim_questions c
    JOIN internal.readings r USING (family, flipped, problem)
    WHERE c.consistent
),
marked AS (
    SELECT
        *,
        reached.lower = max(reached.lower) OVER instance AS gives_lower,
        reached.upper = min(reached.upper) OVER instance AS gives_upper
    FROM reached
    WINDOW instance AS (PARTITION BY graph_hash, problem, params)
),
published AS (
    SELECT
        graph_hash,
        problem,
        params,
        max(lower) AS published_lower,
        min(upper) AS published_upper,
        list(DISTINCT citation) FILTER (gives_lower) AS lower_citations,
        list(DISTINCT citation) FILTER (gives_upper) AS upper_citations,
        list(DISTINCT internal.short_citation(citation)) AS sources,
        bool_or(listed) AS claim_is_listed
    FROM marked
    GROUP BY ALL
),
beside AS (
    SELECT
        *,
        greatest(lower, published_lower) AS known_lower,
        least(upper, published_upper) AS known_upper
    FROM (SELECT * EXCLUDE (graph, collection) FROM internal.all_best_bounds)
    FULL JOIN published USING (graph_hash, problem, params)
)
SELECT
    internal.instance_id(graph_hash, key, params) AS instance_id,
    n.name AS graph,
    n.collection,
    graph_hash,
    problem,
    params,
    lower,
    upper,
    coalesce(proved, false) AS proved,
    published_lower,
    published_upper,
    coalesce(known_lower = known_upper, false) AS closed,
    CASE
        WHEN known_lower > known_upper THEN 'disputed'
        WHEN closed AND sources IS NOT NULL AND published_lower IS DISTINCT FROM published_upper
            THEN 'newly closed'
        WHEN lower > published_lower OR upper < published_upper THEN 'improved'
        WHEN if(sign = 1, lower = published_lower, upper = published_upper) THEN 'matched'
        WHEN closed THEN 'closed'
        ELSE 'open'
    END AS standing,
    internal.joined(list_distinct(list_concat(lower_citations, upper_citations))) AS citation,
    internal.joined(sources) AS relative_to,
    internal.joined(lower_citations) AS lower_citation,
    internal.joined(upper_citations) AS upper_citation,
    coalesce(certified, false) AS certified,
    certified_bound,
    lower_run_id,
    upper_run_id,
    certificate_run_id,
    coalesce(listed OR claim_is_listed, false) AS listed
FROM beside
JOIN internal.problems USING (problem)
JOIN internal.oldest_names n USING (graph_hash)
