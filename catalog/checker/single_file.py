"""Joins the checker's modules into `check.py`, which needs only Python and NumPy."""

import ast
from importlib import resources

_PACKAGE = "boundbook.catalog.checker"
_OPENING = '''"""Checks solutions and certificates, with nothing but Python and NumPy.

    python check.py                      all that manifest.json, beside this file, lists
    python check.py GRAPH CERTIFICATE    one certificate, against a graph in DIMACS form

The exit status is 0 only if all holds. Boundbook's docs/certificates.md gives the format.
"""
'''
_CLOSING = """if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], Path(__file__).parent))
"""


def text() -> str:
    """The source of `check.py`: all imports, and then each module after those that it uses."""
    imports: set[str] = set()
    sections: dict[str, str] = {}

    def add(module: str) -> None:
        source = resources.files(_PACKAGE).joinpath(f"{module}.py").read_text(encoding="utf-8")
        tree, body_start = ast.parse(source), 0
        for node in tree.body:
            if not isinstance(node, ast.Import | ast.ImportFrom):
                continue
            body_start = node.end_lineno or node.lineno
            package, _, used = (getattr(node, "module", None) or "").rpartition(".")
            if package != _PACKAGE:
                imports.add(ast.unparse(node))
            elif used not in sections:
                add(used)
        title = [f"# {line}".rstrip() for line in (ast.get_docstring(tree) or "").splitlines()]
        body = "\n".join(source.splitlines()[body_start:]).strip()
        sections[module] = "\n".join(["# " + "-" * 98, *title, "", "", body, "", ""])

    add("command")
    ordered = sorted(imports, key=lambda line: (line.startswith("from"), line))
    return "\n".join([_OPENING, *ordered, "", *sections.values(), _CLOSING])
