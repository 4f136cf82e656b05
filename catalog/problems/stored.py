"""Users' problems in the database. Nothing here executes what is stored."""

import json
import logging
from collections.abc import Mapping
from contextlib import suppress
from enum import Enum
from functools import partial
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NoReturn, Union, get_args, get_origin

from pydantic import create_model
from sqlalchemy import Connection, Row, or_, select, update

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.problems.named import (
    OwnProblem,
    definition_of,
    find_problem,
    from_code,
    installed_problems,
    names_code,
    own_problem,
    unknown_problem,
)
from boundbook.catalog.storage.database import (
    Database,
    fitting_text,
    insert_missing,
    start_generation,
)
from boundbook.catalog.storage.keys import canonical_json
from boundbook.catalog.storage.schema import problems
from boundbook.catalog.user_code.loading import InFile, InMemory, Installed, UserCode
from boundbook.solvers.problems import PROBLEMS, own
from boundbook.solvers.problems.definition import Problem

_TYPES = {"int": int, "float": float, "bool": bool, "str": str}


def store_if_named(connection: Connection, key: str) -> None:
    """If the user has named this problem's code, make it what the problem's name stands for."""
    if (problem := own_problem(key)) is None:
        return
    same_name = problems.c.name == problem.name
    before = connection.scalar(select(problems.c.key).where(same_name, problems.c.is_current))
    insert_missing(connection, problems, [_row(problem)])
    attribute = f":{problem.code.attribute}" if isinstance(problem.code, InFile) else ""
    origin = fitting_text(connection, problem.code.origin + attribute)
    connection.execute(update(problems).where(problems.c.key == problem.key).values(origin=origin))
    if before == problem.key:
        return
    is_this = problems.c.key == problem.key
    connection.execute(update(problems).where(same_name).values(is_current=is_this))
    start_generation(connection)
    if before:
        logging.getLogger("boundbook").warning(
            f"The definition of {problem.name} has changed. The runs of the one before are kept"
            f" apart, as the problem {before}."
        )


def described_problem(connection: Connection, name_or_key: str) -> Problem:
    """Enough of a problem to list and draw its solutions. A user's own cannot verify them."""
    if name_or_key in PROBLEMS:
        return PROBLEMS[name_or_key]
    if (row := _stored(connection, name_or_key)) is None:
        known = [*PROBLEMS, *connection.scalars(select(problems.c.name).distinct())]
        raise UsageError(unknown_problem(name_or_key, known))
    traits = json.loads(row.traits)
    required = {name: _TYPES.get(kind, int) for name, kind in traits["required"].items()}
    optional: dict[str, Any] = {
        name: (_TYPES[kind] | None, None) for name, kind in traits.get("optional", {}).items()
    }
    parameters = own.parameter_model(required | traits["defaults"])
    return Problem(
        name=row.key,
        summary=traits["summary"],
        sense=row.sense,
        shape=traits["shape"],
        objective=partial(_refuse, row.name),
        check=partial(_refuse, row.name),
        describe=partial(own.describe_by_shape, traits["shape"], traits["part_name"]),
        parameters=create_model("Parameters", __base__=parameters, **optional),
        uses_weights=True,
        uses_edge_weights=row.uses_edge_weights,
        value_name=traits["value_name"],
        part_name=traits["part_name"],
    )


def problem_to_describe(database: Database, given: str) -> Problem:
    """For figures that need no verifier: a stored problem's name is enough."""
    with suppress(UsageError), database.read() as connection:
        return described_problem(connection, given)
    return definition_of(find_problem(given))


def problem_to_run(database: Database, given: str | own.Problem, folder: Path = Path()) -> str:
    """As `find_problem`. A stored problem's name stands for its file, while that is unchanged."""
    if not isinstance(given, str) or given in PROBLEMS or names_code(given):
        return find_problem(given, folder)
    with database.read() as connection:
        row = _stored(connection, given)
    if row and (code := _last_named(row)) and code.definition_checksum() == row.checksum:
        return from_code(code)
    try:
        return find_problem(given, folder)
    except UsageError:
        if row is None:
            raise
    raise UsageError(
        f"the definition of {row.name} has changed, or its file is not known here, and nothing"
        " stored in a database is executed. Name its file, as in --problem"
        f" {how_to_name(row.origin)}."
    )


def _last_named(row: Row[*tuple[Any, ...]]) -> UserCode | None:
    """A file that was named on this machine, an installed entry point, or this process's object."""
    file, _, attribute = (row.origin or "").rpartition(":")
    if file.endswith(".py") and Path(file).is_absolute() and Path(file).is_file():
        return InFile.read(Path(file), attribute)
    if row.origin in installed_problems().values():
        return Installed(row.origin)
    named = own_problem(row.key)
    return named.code if named and isinstance(named.code, InMemory) else None


def how_to_name(origin: str | None) -> str:
    if origin and ".py:" in origin:
        return Path(origin).name
    offered = (name for name, target in installed_problems().items() if target == origin)
    return next(offered, "FILE.py:NAME")


def merge_problems(source: Connection, target: Connection) -> None:
    """Our names keep their meaning, and no path of theirs can make us load a file."""
    ours = set(target.scalars(select(problems.c.name)))
    rows = [
        {
            **row,
            "is_current": row["is_current"] and row["name"] not in ours,
            "origin": how_to_name(row["origin"]),
        }
        for row in source.execute(select(problems)).mappings()
    ]
    insert_missing(target, problems, rows)


def _stored(connection: Connection, name_or_key: str) -> Row[*tuple[Any, ...]] | None:
    by_name = (problems.c.name == name_or_key) & problems.c.is_current
    query = select(problems).where(or_(problems.c.key == name_or_key, by_name))
    return connection.execute(query).first()


def _row(problem: OwnProblem) -> Mapping[str, Any]:
    defined = definition_of(problem.key)
    fields = defined.parameters.model_fields
    traits = {key: getattr(defined, key) for key in ("summary", "shape", "value_name", "part_name")}
    traits["defaults"] = defined.parameters.model_construct().model_dump(mode="json")
    kinds = {name: _plain_type(field.annotation) for name, field in fields.items()}
    traits["required"] = {name: kinds[name] for name in fields if fields[name].is_required()}
    traits["optional"] = {name: kinds[name] for name in fields if fields[name].default is None}
    return {
        "key": problem.key,
        "name": problem.name,
        "is_current": False,
        "checksum": problem.checksum,
        "sense": defined.sense,
        "uses_edge_weights": defined.uses_edge_weights,
        "traits": canonical_json(traits),
        "origin": None,
        "source": problem.code.source,
    }


def _plain_type(annotation: Any) -> str:
    """The one of `_TYPES` that its values have in JSON."""
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return _plain_type(type(next(iter(annotation)).value))
    if get_origin(annotation) is Literal:
        return _plain_type(type(get_args(annotation)[0]))
    if get_origin(annotation) in (Union, UnionType, Annotated):
        return _plain_type(next(each for each in get_args(annotation) if each is not NoneType))
    name = getattr(annotation, "__name__", "")
    return name if name in _TYPES else "str"


def _refuse(name: str, *_: object) -> NoReturn:
    raise BoundbookError(f"{name} is a problem of your own; name its file, as FILE.py:NAME.")
