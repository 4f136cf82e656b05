"""What each line and column of an edge list is."""

from collections.abc import Sequence
from dataclasses import dataclass

from boundbook.catalog.formats.edgelist import column_names
from boundbook.catalog.formats.edgelist.column_names import Ends
from boundbook.catalog.formats.parsing.reading import quoted
from boundbook.catalog.formats.parsing.table import Row, column


@dataclass(frozen=True)
class Layout:
    delimiter: str
    sample: Sequence[Row]  # the cells of the first rows of edges
    first_line: int  # of the edges
    header: Row = ()  # with an empty name for an index column that has none
    header_line: int = 0
    ends: Ends = (0, 1)
    is_named: bool = False  # the header, an arrow or the user says which columns hold the ends
    titles: Sequence[Row] = ()
    units: Sequence[Row] = ()  # rows between the header and the edges
    counts: Row = ()  # of the vertices, the edges or both, in a line above the edges
    chosen_value: int | None = None

    @property
    def width(self) -> int:
        return len(self.header or self.sample[0])

    @property
    def value_column(self) -> int | None:
        if self.chosen_value is not None:
            return self.chosen_value
        others = [place for place in range(self.width) if place not in self.ends]
        if self.header:
            return column_names.value_column(self.header, others)
        return next((place for place in others if place > max(self.ends)), None)

    @property
    def weight_column(self) -> int | None:
        """The value column, unless its name says that it is something else, such as a year."""
        place = self.value_column
        if place is None or not self.header or self.chosen_value is not None:
            return place
        return None if column_names.is_no_weight(self.header[place]) else place

    @property
    def labels(self) -> list[str]:
        return [label for end in self.ends for label in column(self.sample, end)]

    def shown(self, row: Row) -> str:
        return quoted(self.delimiter.join(row))

    def option_for(self, ends: Ends) -> str:
        """How a user says that these columns hold the ends."""
        names = [self.header[end] for end in ends if end < len(self.header)]
        if len(names) < 2 or not all(name.replace("_", "").isalnum() for name in names):
            names = [str(end + 1) for end in ends]
        return f"--columns {','.join(names)}"
