"""What an import is asked to do, and what came of it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from boundbook.catalog.formats.parsing.reading import ReadOptions

if TYPE_CHECKING:
    from boundbook.catalog.graphs.names import Name


class ImportOptions(ReadOptions):
    collection: str | None = None
    """By default the name of the archive or folder, and `default` for a lone file."""
    format: str | None = None
    """The format of every file, where it is not to be detected."""
    checksum: str | None = None
    """The digest that the source must have, as `sha256:HEX` or just `HEX`."""
    only: list[str] | None = None
    """Patterns for the files to read, without their folders and suffixes. By default, all."""


@dataclass
class ImportSummary:
    names: list["Name"] = field(default_factory=list)  # stored now, or there already
    refusals: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    stored: int = 0

    def __str__(self) -> str:
        return (
            f"{self.stored} stored, {len(self.names) - self.stored} already there,"
            f" {len(self.skipped)} skipped as not graphs, {len(self.refusals)} refused."
        )
