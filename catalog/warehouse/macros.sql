-- Functions that several views and queries share.

-- The same key as `catalog.storage.keys.instance_id`.
CREATE MACRO internal.instance_id(graph_hash, problem, params) AS
    left(sha256(concat_ws(':', graph_hash, problem, params)), 20);

-- What is left of a name without case, punctuation, a file's suffixes, a closing `complement`,
-- and the wrapping of the Jena protein archive. Nothing looser is safe: san200_0.7_1 and
-- san200_0.7_2 are different graphs of one size.
CREATE MACRO internal.name_key(name) AS regexp_replace(
    regexp_replace(
        lower(name),
        '^cost_matrix_component_|(_cutoff_[0-9.]*[0-9]|[-_~. ]complement)?'
        || '(\.(b|clq|wclq|col|mis|cm|gr|graph|mtx|txt|gz))*$',
        '',
        'g'
    ),
    '[-_. ]',
    '_',
    'g'
);

CREATE MACRO internal.says_complement(name) AS regexp_matches(lower(name), '[-_~. ]complement$');

-- From 0, when the bounds meet, to 1, when one is missing.
CREATE MACRO internal.gap(lower, upper) AS CASE
    WHEN lower IS NULL OR upper IS NULL THEN 1
    WHEN lower >= upper THEN 0
    ELSE least(1, (upper::DOUBLE - lower) / greatest(abs(lower), abs(upper)))
END;
