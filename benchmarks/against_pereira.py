"""Relax-and-cut beside Pereira's tables: `python -m benchmarks.against_pereira EXPERIMENT`.

Bounds and times are compared on the runs that ended by themselves. The published fractions are
read from the shipped file, because the views round them.
"""

import json
import tomllib
from importlib.resources import files
from statistics import mean

import typer

from benchmarks.latest_runs import latest_runs

NOTABLY_WORSE = 0.03


def main(experiment: str, db: str | None = None) -> None:
    runs = latest_runs(experiment, db)
    published = _published()
    ended = [run for run in runs if run["status"] in ("optimal", "feasible")]
    excesses, published_seconds = [], 0.0
    for run in runs:
        lower, upper, seconds = published[_key(run["graph"])]
        if run not in ended:
            print(f"{run['graph']}: {run['status']}")
        else:
            bound = json.loads(run["counters"])["fractional_bound"]
            excesses.append(bound / upper - 1)
            published_seconds += seconds
            if excesses[-1] > NOTABLY_WORSE:
                print(f"{run['graph']}: bound {bound:.2f}, published {upper}")
        if (run["lower"] or 0) < lower:
            print(f"{run['graph']}: solution {run['lower']}, published {lower}")
    print(f"{sum(run['status'] == 'optimal' for run in runs)} of {len(runs)} proved")
    if ended:
        print(
            f"On the {len(ended)} that ended, bounds differ by {mean(excesses):+.2%} on average"
            f" ({mean(map(abs, excesses)):.2%} without signs), in"
            f" {sum(run['seconds'] for run in ended):.0f} s against {published_seconds:.0f} s"
        )


def _key(name: str) -> str:
    """Copies of the DIMACS graphs differ: DSJC500.5 is also DSJC500_5."""
    return name.partition("~")[0].replace(".", "_")


def _published() -> dict[str, list[float]]:
    """For each graph the solution, the bound and the seconds of relax-and-cut alone."""
    text = files("boundbook.catalog.published").joinpath("tables/pereira.toml").read_text("utf-8")
    return {
        _key(name): figures
        for name, graph in tomllib.loads(text)["graphs"].items()
        for method, *figures in graph["claims"]
        if method == "NDRC"
    }


if __name__ == "__main__":
    typer.run(main)
