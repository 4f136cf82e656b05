"""What a file's name says."""

from boundbook.catalog.formats import FORMATS

PACKING = (".gz", ".bz2", ".xz", ".zip", ".tar", ".tgz", ".tbz2", ".tbz", ".txz")
_KNOWN = (*PACKING, ".txt", *(suffix for format in FORMATS.values() for suffix in format.suffixes))


def stem(file_name: str) -> str:
    """The name less its known suffixes: `brock200_1.clq.b` gives `brock200_1`."""
    while file_name.lower().endswith(_KNOWN) and (shorter := file_name.rpartition(".")[0]):
        file_name = shorter
    return file_name


def is_one_document(head: bytes, file_name: str) -> bool:
    """Whether a zip archive is NumPy's or a spreadsheet's, and so no bundle of files."""
    is_scipys = head[30:].startswith((b"indices.npy", b"row.npy", b"coords.npy", b"offsets.npy"))
    return is_scipys or file_name.lower().endswith((".npz", ".xlsx", ".xlsm", ".ods"))


def suggested_format(file_name: str) -> str | None:
    """The format of the last suffix that has one, as in `graph.clq.txt`."""
    for suffix in reversed(file_name[len(stem(file_name)) :].lower().split(".")):
        for key, format in FORMATS.items():
            if f".{suffix}" in format.suffixes:
                return key
    return None
