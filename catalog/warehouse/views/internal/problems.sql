-- What the views know of each problem. Its optimum follows from that of the problem `question`,
-- which is asked of the graph's complement where `on_complement` is set. A user's own problem may
-- depend on the order of the vertices, so it shares its bounds with no other graph.
SELECT *, bool_or(on_complement) OVER (PARTITION BY question) AS has_complementary_form
FROM (
    SELECT problem AS key, * FROM stored.built_in_problems
    UNION ALL BY NAME
    SELECT
        key,
        if(is_current, name, key) AS problem,
        if(sense = 'max', 1, -1) AS sign,
        'identity' AS likeness,
        uses_edge_weights,
        false AS counts,
        false AS parameters_restrict,
        false AS listed_only_if_used,
        key AS question,
        false AS on_complement
    FROM stored.problems
)
