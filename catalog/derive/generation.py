"""Storing generated graphs."""

from collections.abc import Mapping
from typing import Any

from boundbook.catalog.common.options import chosen
from boundbook.catalog.derive.dimacs_families import CFat, Hamming, Johnson, Mycielski, Queen
from boundbook.catalog.derive.random_families import Gnp, PlantedClique, PlantedClusters
from boundbook.catalog.derive.recipe import Family
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.graphs.store import Origin, add_packed, pack
from boundbook.catalog.storage.database import Database

FAMILIES: dict[str, type[Family]] = {
    "hamming": Hamming,
    "johnson": Johnson,
    "c-fat": CFat,
    "mycielski": Mycielski,
    "queen": Queen,
    "gnp": Gnp,
    "planted-clique": PlantedClique,
    "planted-clusters": PlantedClusters,
}


def check_generation(family: str, settings: Mapping[str, Any]) -> Family:
    """Raise `UsageError` unless the family exists and takes these settings."""
    return chosen("family", FAMILIES, family, settings)


def generate(
    database: Database, family: str, settings: Mapping[str, Any], collection: str | None = None
) -> list[Name]:
    """Store a graph of the family, by default in the collection `generated`."""
    recipe = check_generation(family, settings)
    packed = pack(recipe.build())
    origin = Origin(format="generated", options={"family": family, **recipe.model_dump()})
    with database.write() as connection:
        return [add_packed(connection, packed, recipe.name(), collection or "generated", origin)[0]]
