"""The tables. A change here needs a new revision in `migrations/versions`.

JSON is stored as canonical text, and moments as seconds since 1970 in UTC, so that SQLite and
PostgreSQL hold the same values.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
    text,
)

from boundbook.catalog.common.status import UNFINISHED, Status

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)

# SQLite numbers rows only in a column declared INTEGER, which has 64 bits there anyway.
_Serial = BigInteger().with_variant(Integer, "sqlite")


def _required(name: str, kind: Any, *more: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, *more, nullable=False, **options)


def _status_in(statuses: Any) -> str:
    return f"status IN ({', '.join(repr(status.value) for status in statuses)})"


ledger = Table(
    "ledger",
    metadata,
    # One row. `generation` gets a new random value whenever an ended run is changed or removed, so
    # a reader that saw the same value need only fetch the runs that are new or were unfinished.
    Column("id", Integer, primary_key=True, autoincrement=False),
    _required("generation", Text),
    CheckConstraint("id = 1", name="one_row"),
)

graphs = Table(
    "graphs",
    metadata,
    Column("hash", Text, primary_key=True),
    _required("vertices", BigInteger),
    _required("edges", BigInteger),
    _required("total_weight", BigInteger),
    _required("min_weight", BigInteger),
    _required("max_weight", BigInteger),
    _required("min_degree", BigInteger),
    _required("max_degree", BigInteger),
    _required("components", BigInteger),
    _required("degeneracy", BigInteger),
    _required("fingerprint", Text),
    # Set when at least half of all pairs are edges: one of any two complements is that dense.
    Column("complement_hash", Text),
    _required("content", LargeBinary),
    # Both are NULL for a graph without edge weights. Infinite weights add nothing to the sum.
    Column("weighted_pairs", BigInteger),
    Column("positive_weight", BigInteger),
    CheckConstraint(
        "vertices >= 0 AND edges >= 0 AND 2 * edges <= vertices * (vertices - 1)", name="simple"
    ),
    CheckConstraint("min_weight >= 0 AND total_weight >= max_weight", name="weights"),
)

names = Table(
    "names",
    metadata,
    Column("id", _Serial, primary_key=True),
    _required("collection", Text),
    _required("name", Text),
    _required("graph_hash", Text, ForeignKey("graphs.hash"), index=True),
    Column("archive", Text),
    Column("member", Text),
    Column("checksum", Text),
    Column("format", Text),
    _required("options", Text, server_default="{}"),
    _required("warnings", Text, server_default="[]"),
    _required("notes", Text, server_default="{}"),  # what the import found, such as an LP bound
    _required("created_at", Double),
    Column("labels", LargeBinary),  # NULL for 1..n
    UniqueConstraint("collection", "name"),
    CheckConstraint("collection <> '' AND name <> ''", name="not_blank"),
    sqlite_autoincrement=True,
)

derivations = Table(
    "derivations",
    metadata,
    Column("name_id", BigInteger, ForeignKey("names.id", ondelete="CASCADE"), primary_key=True),
    _required("parent_id", BigInteger, ForeignKey("names.id", ondelete="CASCADE"), index=True),
    _required("operation", Text),
    _required("params", Text),
    CheckConstraint("name_id <> parent_id", name="not_its_own_parent"),
)

problems = Table(
    "problems",
    metadata,
    # A user's own problem. Instances and configs name it by its key, which is `NAME@CHECKSUM`.
    Column("key", Text, primary_key=True),
    _required("name", Text),
    _required("is_current", Boolean),  # of the definitions with this name, the one last used
    _required("checksum", Text),
    _required("sense", Text),
    _required("uses_edge_weights", Boolean),
    _required("traits", Text),  # what else is needed to show its solutions without its code
    Column("origin", Text),
    _required("source", LargeBinary),  # a record only, which is never executed
    CheckConstraint("sense IN ('min', 'max')", name="sense"),
)

instances = Table(
    "instances",
    metadata,
    Column("id", Text, primary_key=True),
    _required("graph_hash", Text, ForeignKey("graphs.hash")),
    _required("problem", Text),
    _required("params", Text),
    UniqueConstraint("graph_hash", "problem", "params"),
)

configs = Table(
    "configs",
    metadata,
    Column("id", Text, primary_key=True),
    _required("problem", Text),
    _required("solver", Text),
    _required("revision", Integer),
    _required("settings", Text),  # all of them
    _required("changed", Text),  # those that differ from the defaults
    _required("label", Text),  # such as `tabu(tenure=7)`
    Column("exact", Boolean),  # whether the solver can prove; NULL for an outside one
    Column("checksum", Text),  # of somebody else's program or source file
    Column("origin", Text),  # where that was found; a record only, which is never executed
    Column("first_used_at", Double),  # numbers a solver's versions, also after runs are removed
)

solver_files = Table(
    "solver_files",
    metadata,
    # The description and the sources of a user's solver, for bundles. They are never executed.
    Column("config_id", Text, ForeignKey("configs.id"), primary_key=True),
    Column("name", Text, primary_key=True),
    _required("content", LargeBinary),
)

machines = Table(
    "machines",
    metadata,
    Column("id", Text, primary_key=True),
    _required("host", Text),
    _required("system", Text),
    _required("processor", Text),
    _required("cores", Integer),
    _required("memory", BigInteger),
    _required("packages", Text),
)

experiments = Table(
    "experiments",
    metadata,
    Column("name", Text, primary_key=True),
    _required("created_at", Double),
    CheckConstraint("name <> ''", name="not_blank"),
)

campaigns = Table(
    "campaigns",
    metadata,
    # One `run` command. Its runs are those that it started, which `to_run` counts in advance.
    Column("id", Text, primary_key=True),
    Column("experiment", Text, ForeignKey("experiments.name", ondelete="SET NULL")),
    _required("host", Text),
    _required("process", Text),
    _required("jobs", Integer),
    _required("requested", BigInteger),
    _required("to_run", BigInteger),
    _required("started_at", Double),
    _required("heartbeat_at", Double),
    Column("ended_at", Double),
)

runs = Table(
    "runs",
    metadata,
    Column("number", _Serial, primary_key=True),  # rises within one database, and is never reused
    _required("id", Text, unique=True),
    _required("request", Text, index=True),  # the key of instance, config, seed, threads and limits
    _required("instance_id", Text, ForeignKey("instances.id"), index=True),
    _required("name_id", BigInteger, ForeignKey("names.id"), index=True),
    _required("config_id", Text, ForeignKey("configs.id")),
    _required("seed", BigInteger),
    _required("threads", Integer),
    Column("time_limit", Double),  # NULL for a solution found elsewhere
    Column("memory_limit", BigInteger),
    _required("status", Text),
    Column("lower", BigInteger),
    Column("upper", BigInteger),
    _required("verified", Boolean),
    Column("seconds", Double),
    Column("cpu_seconds", Double),
    Column("peak_memory", BigInteger),
    _required("timed_whole", Boolean),  # `seconds` includes an outside program's start and input
    _required("counters", Text),
    Column("message", Text),  # why it failed
    Column("machine_id", Text, ForeignKey("machines.id")),
    Column("campaign_id", Text, ForeignKey("campaigns.id", ondelete="SET NULL"), index=True),
    _required("started_at", Double),
    Column("ended_at", Double),
    # Figures from a table of results: there is no solution, and they bound nothing.
    _required("imported", Boolean, server_default=false()),
    Column("damage", Text),  # what the last audit found; the views then show the run as invalid
    CheckConstraint(_status_in(Status), name="status"),
    CheckConstraint("lower <= upper", name="bounds_in_order"),
    CheckConstraint(
        "status <> 'optimal' OR (verified AND lower IS NOT NULL AND upper IS NOT NULL"
        " AND lower = upper)",
        name="optimal_is_proved",
    ),
    CheckConstraint(
        "status <> 'invalid' OR (NOT verified AND lower IS NULL AND upper IS NULL)",
        name="invalid_has_no_bounds",
    ),
    CheckConstraint(f"({_status_in(UNFINISHED)}) = (ended_at IS NULL)", name="ended"),
    CheckConstraint("seed >= 0 AND threads >= 1", name="seed_and_threads"),
    CheckConstraint("time_limit > 0 AND memory_limit > 0 AND seconds >= 0", name="limits"),
    # Two commands can never work on one request at the same time.
    Index(
        "uq_runs_unfinished_request",
        "request",
        unique=True,
        sqlite_where=text("ended_at IS NULL"),
        postgresql_where=text("ended_at IS NULL"),
    ),
    sqlite_autoincrement=True,
)


def _of_a_run() -> Column[Any]:
    return Column(
        "run_number", BigInteger, ForeignKey("runs.number", ondelete="CASCADE"), primary_key=True
    )


outputs = Table(
    "outputs",
    metadata,
    _of_a_run(),
    _required("log", Text),
    Column("solution", LargeBinary),
    Column("kept", LargeBinary),
)

progress = Table(
    "progress",
    metadata,
    # What a run has reported so far, for the dashboard. The row goes when the run ends.
    _of_a_run(),
    _required("history", Text),
    _required("end_of_log", Text),
)

certificates = Table(
    "certificates",
    metadata,
    # Only what the checker has accepted, with the bound that it derived.
    _of_a_run(),
    _required("bound", BigInteger),
    _required("size", BigInteger),
    _required("check_seconds", Double),
    _required("content", LargeBinary),
)

improvements = Table(
    "improvements",
    metadata,
    # Both bounds as they stood after each improvement of either.
    _of_a_run(),
    Column("step", Integer, primary_key=True),
    _required("seconds", Double),
    Column("lower", BigInteger),
    Column("upper", BigInteger),
)

experiment_runs = Table(
    "experiment_runs",
    metadata,
    Column(
        "experiment", Text, ForeignKey("experiments.name", ondelete="CASCADE"), primary_key=True
    ),
    _of_a_run(),
    Column("label", Text),  # what this experiment calls the run's config, if not its own label
    Index(None, "run_number"),
)

claims = Table(
    "claims",
    metadata,
    # A claim names its graph as the source does; the views match it to the catalogue.
    Column("id", Text, primary_key=True),
    _required("graph", Text),
    _required("vertices", BigInteger),
    _required("edges", BigInteger),
    _required("problem", Text),
    _required("params", Text),
    Column("lower", BigInteger),
    Column("upper", BigInteger),
    _required("citation", Text),
    Column("method", Text),
    Column("seconds", Double),
    Column("source", Text),  # the file and line that it was read from
    CheckConstraint("lower IS NOT NULL OR upper IS NOT NULL", name="has_a_bound"),
    CheckConstraint("citation <> ''", name="cited"),
)
