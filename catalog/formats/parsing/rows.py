"""Lines of words as arrays, so that a reader handles a million at a stroke."""

from collections.abc import Iterator
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.scan import NOT_A_NUMBER, split_words
from boundbook.catalog.formats.parsing.values import numbers, whole_weight
from boundbook.solvers.arrays import Bools, Floats, Ints, Vertices


class Words(NamedTuple):
    """Word w is `text[start[w]:end[w]]`. The last is a stand-in that blank lines point at."""

    text: bytes
    start: Ints
    end: Ints
    value: Ints

    def spelled(self, word: int) -> str:
        return self.text[self.start[word] : self.end[word]].decode()


class Rows:
    """Some lines of a block: the number of each, its first word, and how many words it has."""

    def __init__(self, words: Words, line: Ints, first: Ints, width: Ints) -> None:
        self.words = words
        self.line = line
        self.first = first
        self.width = width

    @classmethod
    def of(cls, first_line: int, block: bytes) -> "Rows":
        start, end, value = np.empty((3, len(block) // 2 + 1), np.int64)
        bounds = np.empty(block.count(b"\n") + 1, np.int64)
        count = split_words(np.frombuffer(block, np.uint8), start, end, value, bounds)  # type: ignore[arg-type]
        start[count], end[count], value[count] = len(block) - 1, len(block) - 1, NOT_A_NUMBER
        words = Words(block, start[: count + 1], end[: count + 1], value[: count + 1])
        width = np.diff(bounds)
        first = np.where(width > 0, bounds[:-1], count)
        return cls(words, np.arange(first_line, first_line + len(width)), first, width)

    def __len__(self) -> int:
        return len(self.line)

    def __getitem__(self, chosen: Bools | slice) -> "Rows":
        return Rows(self.words, self.line[chosen], self.first[chosen], self.width[chosen])

    def initials(self) -> NDArray[np.uint8]:
        """The first byte of each line's first word, and a newline for a blank line."""
        return np.frombuffer(self.words.text, np.uint8)[self.words.start[self.first]]

    def starting_with(self, characters: bytes) -> Bools:
        table = np.zeros(256, np.bool_)
        table[list(characters)] = True
        return table[self.initials()]

    def tagged(self, letters: bytes) -> Bools:
        """The lines whose first word is one of these letters, in either case."""
        is_short = self.words.end[self.first] - self.words.start[self.first] == 1
        tagged: Bools = is_short & self.starting_with(letters + letters.upper())
        return tagged

    def spelled(self, row: int) -> list[str]:
        first = int(self.first[row])
        return [self.words.spelled(word) for word in range(first, first + self.width[row])]

    def refuse(self, row: int, cause: str) -> NoReturn:
        """`cause` says what is wrong with the line, which is shown before it."""
        first = self.first[row]
        last = first + max(0, min(self.width[row], 20) - 1)
        shown = self.words.text[self.words.start[first] : self.words.end[last]].decode()
        raise Unreadable(f"{quoted(shown)} {cause}.", int(self.line[row]))

    def require(self, holds: Bools, cause: str) -> None:
        if not holds.all():
            self.refuse(int(holds.argmin()), cause)

    def words_from(self, column: int, step: int = 1) -> tuple[Ints, Ints]:
        """Every `step`-th word from this column on: the row of each, and the word."""
        counts = np.maximum(self.width - column + step - 1, 0) // step
        row = np.repeat(np.arange(len(self)), counts)
        position = np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        return row, self.first[row] + column + step * position

    def vertices(self, words: Ints, n: int) -> Vertices:
        """The vertices that these words number from 1, as indices from 0."""
        values = self.words.value[words]
        if values.size and (values.min() < 1 or values.max() > n):
            word = int(words[(values < 1) | (values > n)].min())
            text = self.words.spelled(word)
            if not (text.isascii() and text.isdigit()):
                cause = f"{quoted(text)} is not a vertex's number."
            elif self.words.value[word] == 0:
                cause = "vertex 0, but this format counts vertices from 1."
            else:
                cause = f"vertex {text[:40]}, but the header declares {n} vertices."
            raise Unreadable(cause, self.line_of(word))
        return (values - 1).astype(np.int32)

    def pairs(self, column: int, n: int) -> Vertices:
        """The vertices in this column and the next, a row for each line."""
        return self.vertices(np.column_stack([self.first + column, self.first + column + 1]), n)

    def weights(self, column: int, scale: float | None) -> Ints:
        words = self.first + column
        values = self.words.value[words]
        for row in np.flatnonzero((values == NOT_A_NUMBER) | (scale is not None)).tolist():
            values[row] = whole_weight(self.words.spelled(words[row]), scale, int(self.line[row]))
        return values

    def numbers(self, column: int) -> Floats:
        return numbers(self.texts(self.first + column), self.line)

    def texts(self, words: Ints) -> list[bytes]:
        every = self.words.text.split()
        return [every[word] for word in words.tolist()]

    def line_of(self, word: int) -> int:
        return int(self.line[((self.first <= word) & (word < self.first + self.width)).argmax()])


def rows_of(document: Document, comments: bytes, keep_blank: bool = False) -> Iterator[Rows]:
    """The document block by block, without the lines that start with a comment character."""
    for line, block in document.blocks():
        rows = Rows.of(line, block)
        unwanted = rows.starting_with(comments if keep_blank else comments + b"\n")
        if not unwanted.all():
            yield rows[~unwanted] if unwanted.any() else rows
