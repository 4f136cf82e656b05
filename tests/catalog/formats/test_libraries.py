"""A graph that a common library writes comes back as that graph, or is refused or doubted."""

import io
import json
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from boundbook.catalog.common.errors import BoundbookError
from tests.support.reading import doubts_of, labels_of, read_one

WORDS = [
    "ant",
    "bee",
    "cat",
    "dog",
    "eel",
    "fox",
    "gnu",
    "hen",
    "ibis",
    "jay",
    "koi",
    "lynx",
    "mole",
    "newt",
    "owl",
    "pig",
    "quail",
    "rat",
]
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "spread": lambda v: 7 * v + 100,
    "words": WORDS.__getitem__,
    "letters": lambda v: chr(ord("a") + v),
    "prefixed": lambda v: f"node{v}",
    "spaced": lambda v: f"{WORDS[v].title()} Town",
}


def streamed(write):
    def content(network):
        stream = io.BytesIO()
        write(network, stream)
        return stream.getvalue()

    return content


def frame(network, columns=None):
    rows = [(u, v, *data.values()) for u, v, data in network.edges(data=True)]
    return pd.DataFrame(rows, columns=columns and columns[: len(rows[0])])


def by_igraph(format, **options):
    def content(network, path):
        graph = igraph.Graph.from_networkx(nx.relabel_nodes(network, str), "name")
        graph.write(str(path), format, **options)
        return path.read_bytes()

    return content


def dense(network):
    return nx.to_numpy_array(network)


def whole(network):
    return dense(network).astype(int)


# These name their vertices. Each has a file name, and says whether it holds isolated vertices.
EDGE_LISTS = {
    f"pandas {columns} {options}": lambda g, c=columns, o=options: frame(g, c).to_csv(**o)
    for columns in (None, ["source", "target", "weight"], ["u", "v", "w"], ["user", "friend", "n"])
    for options in (
        {},
        {"index": False},
        {"header": False},
        {"index": False, "header": False},
        {"sep": "\t"},
        {"sep": " "},
        {"sep": ";", "decimal": ","},
        {"quoting": 2},
        {"index_label": False},
    )
} | {
    "pandas reset": lambda g: frame(g).reset_index().to_csv(index=False),
    "pandas shuffled": lambda g: frame(g).sample(frac=1, random_state=0).to_csv(),
    "pandas twice": lambda g: pd.read_csv(io.StringIO(frame(g).to_csv())).to_csv(),
    "pandas reversed": lambda g: nx.to_pandas_edgelist(g).iloc[:, ::-1].to_csv(),
    "pandas text": lambda g: nx.to_pandas_edgelist(g).to_string(),
    "pandas json": lambda g: nx.to_pandas_edgelist(g).to_json(),
    "networkx": streamed(nx.write_edgelist),
    "networkx bare": streamed(lambda g, s: nx.write_edgelist(g, s, data=False)),
    "networkx commas": streamed(lambda g, s: nx.write_edgelist(g, s, delimiter=",")),
    "networkx weighted": streamed(nx.write_weighted_edgelist),
    "numpy": streamed(lambda g, s: np.savetxt(s, list(g.edges), "%s", ",", header="u,v")),
}
WHOLE_GRAPHS = {
    "adjlist": streamed(nx.write_adjlist),
    "adjlist commas": streamed(lambda g, s: nx.write_adjlist(g, s, delimiter=",")),
    "adjlist bare": lambda g: "\n".join(nx.generate_adjlist(g)),
    "adjlist colons": lambda g: "".join(f"{v}: {', '.join(map(str, g[v]))}\n" for v in g),
    "multiline": streamed(nx.write_multiline_adjlist),
    "pajek": streamed(nx.write_pajek),
    "gexf": streamed(nx.write_gexf),
    "node-link": lambda g: json.dumps(nx.node_link_data(g)),
    "node-link indented": lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1),
    "adjacency json": lambda g: json.dumps(nx.adjacency_data(g)),
    "cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
    "dict of lists": lambda g: json.dumps(nx.to_dict_of_lists(g), indent=1),
    "pandas matrix": lambda g: nx.to_pandas_adjacency(g).to_csv(),
    "pandas matrix tabs": lambda g: nx.to_pandas_adjacency(g).to_csv(sep="\t"),
    "pandas matrix as R": lambda g: nx.to_pandas_adjacency(g).to_csv(sep=" ", index_label=False),
    "pandas matrix top": lambda g: nx.to_pandas_adjacency(g).to_csv(index=False),
    "pandas matrix side": lambda g: nx.to_pandas_adjacency(g).to_csv(header=False),
    "pandas matrix bool": lambda g: nx.to_pandas_adjacency(g).astype(bool).to_csv(),
}
# These number the vertices in their order.
MATRICES = {
    "savetxt": streamed(lambda g, s: np.savetxt(s, dense(g))),
    "savetxt whole": streamed(lambda g, s: np.savetxt(s, dense(g) != 0, "%d", ",")),
    "savetxt upper": streamed(lambda g, s: np.savetxt(s, np.triu(dense(g)), "%g")),
    "npy": streamed(lambda g, s: np.save(s, dense(g))),
    "printed": lambda g: str(whole(g)),
    "mmwrite dense": streamed(lambda g, s: scipy.io.mmwrite(s, dense(g))),
    **{
        f"mmwrite {kind}": streamed(
            lambda g, s, kind=kind: scipy.io.mmwrite(s, sparse.coo_array(dense(g) != 0, dtype=kind))
        )
        for kind in ("uint64", "int8", "float32")
    },
    **{
        f"npz {kind}": streamed(
            lambda g, s, kind=kind: sparse.save_npz(s, nx.to_scipy_sparse_array(g, format=kind))
        )
        for kind in ("csr", "csc", "coo", "bsr", "dia")
    },
}
IGRAPH = ["ncol", "lgl", "pajek", "leda", "dot", "adjacency", "pickle"]
# A refusal is sound, but these are too common for one.
ALWAYS_READ = [
    "pandas None {}",
    "pandas ['source', 'target', 'weight'] {}",
    "pandas ['u', 'v', 'w'] {}",
    "pandas matrix",
    "savetxt",
    "gexf",
    "node-link",
    "pajek",
    "npz csr",
    "mmwrite uint64",
]


def networks(count, seed=0):
    rng = random.Random(seed)
    while count:
        network = nx.gnp_random_graph(rng.randint(2, len(WORDS)), rng.random() ** 2, rng)
        if network.size():
            count -= 1
            weigh = rng.choice([None, None, lambda: rng.randint(1, 9), lambda: rng.random() + 0.1])
            for _, _, data in network.edges(data=True) if weigh else ():
                data["weight"] = weigh()
            yield nx.relabel_nodes(network, rng.choice(list(LABELS.values())))


def outcome(content, name, network, by_label=True, has_isolated=True):
    try:
        parsed = read_one(content, name)
    except BoundbookError:
        return "refused"
    vertices = [str(v) for v in network if has_isolated or network.degree(v)]
    labels = labels_of(parsed) if by_label else vertices
    if len(labels) == parsed.graph.n and sorted(labels) == sorted(vertices):
        edges = [(labels[u], labels[v]) for u, v in parsed.graph.edges]
        if nx.utils.edges_equal(edges, nx.relabel_nodes(network, str).edges):
            return "right"
    return "doubted" if any("--" in doubt for doubt in doubts_of(parsed)) else "wrong"


@pytest.mark.parametrize("writer", [*EDGE_LISTS, *WHOLE_GRAPHS, *MATRICES])
def test_what_a_library_writes_is_never_misread_in_silence(writer):
    write = (EDGE_LISTS | WHOLE_GRAPHS | MATRICES)[writer]
    for number, network in enumerate(networks(8, writer)):
        content, name = write(network), ("a.csv", "a.txt")[number % 2]
        found = outcome(content, name, network, writer not in MATRICES, writer not in EDGE_LISTS)
        assert found != "wrong", content
        assert found == "right" or writer not in ALWAYS_READ, content


@pytest.mark.filterwarnings("ignore:.*does not exist:RuntimeWarning")
@pytest.mark.parametrize("format", IGRAPH)
def test_what_igraph_writes_is_never_misread_in_silence(format, tmp_path):
    for network in networks(8, format):
        network = nx.relabel_nodes(network, lambda v: str(v).replace(" ", "_"))
        content = by_igraph(format)(network, tmp_path / "a")
        by_label, has_isolated = format != "adjacency", format != "ncol"
        assert outcome(content, "a.txt", network, by_label, has_isolated) != "wrong", content
