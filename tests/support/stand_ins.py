"""Tiny stand-ins for the archives that the files in benchmarks/ import, with the real names."""

import itertools
import tarfile
import zipfile
from pathlib import Path

import numpy as np

from boundbook.catalog.published.shipped import shipped_claims

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
JENA = "biological_bielefeld.zip"

_NAMES = {
    "dimacs-clique.zip": """
        brock200_1 brock200_2 brock200_3 brock400_1 C125.9 c-fat200-5 DSJC500_5 DSJC1000_5
        gen200_p0.9_44 gen400_p0.9_65 hamming6-2 hamming6-4 johnson8-4-4 johnson16-2-4 keller4
        MANN_a9 MANN_a27 p_hat300-1 p_hat300-3 p_hat500-1 p_hat500-2 p_hat700-2 p_hat1000-1
        p_hat1000-2 p_hat1500-1 san1000 san200_0.7_1 san400_0.7_1 sanr200_0.7 sanr200_0.9
        sanr400_0.5 sanr400_0.7""",
    "bhoslib.tar.gz": "frb30-15-1 frb35-17-1",
    "hard-cliques.tar.xz": "evil-N120-p98-myc5x24 monoton-7 monoton-8",
    "dimacs-color.tar.bz2": "myciel5 miles500",
    "weighted-clique.tar.xz": "keller4-weighted ref-20-20-00 in101 031",
    "cog-proteins.tar.gz": """
        w055 w091 w097 w109 w113 w119 w121 w125 w129 w133 w137 w139 w141 w145 w151
        w153 w157 w159 w161 w163 w165 w167 w169""",
    "pace2021-cluster-editing-large.tar.xz": "heur167",
    "pace2019-vertex-cover.tar.xz": "vc-exact_001 vc-exact_003",
    "pace2021-cluster-editing.tar.gz": "exact001 exact002",
    "metis": "PGPgiantcompo celegans_metabolic dolphins email football jazz karate lesmis",
}
_CP_LIB = [
    "bur_73",
    "kat_97",
    "neg-tt-80",
    "corr40-1",
    "corr80-1",
    "ce60-30",
    "ce70-30",
    "rand100-5",
]
_VERTICES = {"w097": 60}
"""The papers' files choose their protein graphs by size."""
_TRIANGLE = """\
NAME triangle
ROWS
 N cost
 L ab
 L bc
 L ac
COLUMNS
    a cost -1 ab 1
    a ac 1
    b cost -1 ab 1
    b bc 1
    c cost -1 bc 1
    c ac 1
RHS
    rhs ab 1 bc 1
    rhs ac 1
BOUNDS
 BV bound a
 BV bound b
 BV bound c
ENDATA
"""


def write_stand_ins(folder):
    seeds = itertools.count()
    for archive, names in _NAMES.items():
        files = {
            f"{name}.clq": _dimacs(_VERTICES.get(name, 12), next(seeds)) for name in names.split()
        }
        _write(folder / archive, files)
    _write(folder / "miplib3", {"air04": _TRIANGLE, "miplib.cat": "A catalogue, not a model."})
    _write(folder / "cp-lib.tar.xz", {f"{name}.txt": _triangle(9, next(seeds)) for name in _CP_LIB})
    write_jena(folder, dict.fromkeys(published_proteins(), (7, 9)))


def published_proteins():
    """The vertices and edges of the 27 graphs of the p-cluster editing papers, by name."""
    claims = [row for row in shipped_claims().to_pylist() if row["citation"].startswith("Bulhões")]
    return {claim["graph"]: (claim["vertices"], claim["edges"]) for claim in claims}


def write_jena(folder, sizes):
    """Random cost matrices of these sizes, laid out as in the archive, and one that is unread."""
    texts = {name: _matrix(*size, seed) for seed, (name, size) in enumerate(sizes.items())}
    texts["nr_1_size_9"] = "9\nis cut short"
    path = "biological/costmatrices_all_of_COG_score_10/cost_matrix_component_{}_cutoff_10.0.cm"
    _write(folder / JENA, {path.format(name): text for name, text in texts.items()})


def _edges(n, m, seed):
    pairs = list(itertools.combinations(range(n), 2))
    return {pairs[index] for index in np.random.default_rng(seed).permutation(len(pairs))[:m]}


def _dimacs(n, seed):
    edges = sorted(_edges(n, 2 * n, seed))
    return f"p edge {n} {len(edges)}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges)


def _triangle(n, seed):
    rng = np.random.default_rng(seed)
    rows = [" ".join(map(str, rng.integers(-9, 10, size))) for size in range(n - 1, 0, -1)]
    return "\n".join([str(n), *rows, ""])


def _matrix(n, m, seed):
    edges = _edges(n, m, seed)
    rows = [
        "\t".join("12.5" if (u, v) in edges else "-3.25" for v in range(u + 1, n))
        for u in range(n - 1)
    ]
    return "\n".join([str(n), *(f"protein{v}" for v in range(n)), *rows, ""])


def _write(path, files):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        return
    folder = path.with_name(f"{path.name}.unpacked") if path.suffix else path
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    if path.suffix:
        with tarfile.open(path, f"w:{path.suffix[1:]}") as archive:
            archive.add(folder, "graphs")
