"""How a table is set for people, where that is more than a row of titles over rows of values."""

from dataclasses import dataclass, field


@dataclass
class Layout:
    keys: int = 1
    """So many leading columns name a row. They are repeated where a wide table is split."""
    has_total: bool = False
    titles: dict[str, str] = field(default_factory=dict)
    groups: dict[str, str] = field(default_factory=dict)
    """The title above several columns, by column."""
    marks: list[tuple[int, str, str]] = field(default_factory=list)
    """A row, a column, and the stars after its value."""
    texts: list[tuple[int, str, str]] = field(default_factory=list)
    """A row, a column, and what is shown in place of its value."""
