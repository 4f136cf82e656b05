"""Checksums that change whenever a definition in a user's file may behave differently."""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from pathlib import Path

_LOOK_UP_BY_TEXT = {"globals", "eval", "exec", "vars"}


def definition_checksum(path: Path, source: bytes, attribute: str, *folders: Path) -> str:
    """Of a file, and of the modules that it imports from its own folder, its package or `folders`.
    Nothing is executed.

    Comments are left out, and so are functions and imports that nothing else in the file uses.
    The solvers beside a problem can thus be edited without making it another problem.
    """
    lines = [line.decode(errors="replace") for line in source.splitlines()]
    statements = _needed(ast.parse(source, path).body, attribute.partition(".")[0])
    digest = hashlib.sha256(attribute.encode())
    for statement in statements:
        first = min(each.lineno for each in [statement, *getattr(statement, "decorator_list", [])])
        code = (line.rstrip() for line in lines[first - 1 : statement.end_lineno])
        digest.update("\n".join(e for e in code if e and not e.lstrip().startswith("#")).encode())
    for neighbour in neighbours(path, statements, folders):
        digest.update(neighbour.read_bytes())
    return digest.hexdigest()


def _needed(statements: list[ast.stmt], attribute: str) -> list[ast.stmt]:
    used = {attribute}
    while True:
        needed = [each for each in statements if not _binds(each) or _binds(each) & used]
        names = {n.id for each in needed for n in ast.walk(each) if isinstance(n, ast.Name)}
        if names & _LOOK_UP_BY_TEXT:
            return statements
        if names <= used:
            return needed
        used |= names


def _binds(statement: ast.stmt) -> set[str]:
    """The names that a statement defines, if that is all that it does."""
    if isinstance(statement, ast.FunctionDef) and not statement.decorator_list:
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        names = {(each.asname or each.name).partition(".")[0] for each in statement.names}
        return set() if "*" in names else names
    return set()


def neighbours(path: Path, statements: list[ast.stmt], folders: Sequence[Path]) -> list[Path]:
    """In the order of their first import. Of installed modules, only those of its own package."""
    above = above_package(path)
    package = above / path.relative_to(above).parts[0]
    found, waiting = {path: None}, [(path, statements)]
    for importer, body in waiting:
        for file in _imported_files(importer, body, [path.parent, above, *folders]):
            if file not in found and (file.is_relative_to(package) or not is_installed(file)):
                found[file] = None
                waiting.append((file, ast.parse(file.read_bytes(), file).body))
    return list(found)[1:]


def _imported_files(importer: Path, body: list[ast.stmt], roots: list[Path]) -> Iterator[Path]:
    for node in (node for statement in body for node in ast.walk(statement)):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        base, level = getattr(node, "module", None) or "", getattr(node, "level", 0)
        for module in (base, *(f"{base}.{each.name}" for each in node.names)):
            parts = [part for part in module.split(".") if part]
            if not level and (not parts or parts[0] in (*sys.stdlib_module_names, "boundbook")):
                continue
            for root in importer.parents[level - 1 : level] if level else roots:
                stem = root.joinpath(*parts)
                files = [stem / "__init__.py", *[Path(f"{stem}.py")] * bool(parts)]
                yield from filter(Path.is_file, files)


def above_package(file: Path) -> Path:
    return next(folder for folder in file.parents if not (folder / "__init__.py").exists())


def is_installed(file: Path) -> bool:
    """In this environment, or in another that it can see, such as that of `pip install --user`."""
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return in_packages or file.is_relative_to(sysconfig.get_path("stdlib"))
