"""XML as a stream, without entities, for the formats that are written in it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NoReturn
from xml.parsers import expat

from boundbook.catalog.formats.parsing.declared import DeclaredGraph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable


class XmlReader(ABC):
    """A format fills `graph` as the elements pass, and adds each whole graph to `finished`."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.graph = DeclaredGraph(options)
        self.finished: list[Parsed] = []
        self.path: list[str] = []  # the open tags, without their namespaces
        self._texts: list[str] = []
        self._skipped_lines = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = lambda *_: self.refuse("XML entities are not read")

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """`path` does not hold the tag yet. A `KeyError` stands for a missing attribute."""

    @abstractmethod
    def end(self, text: str) -> None:
        """`path` still ends in the tag, and `text` is what stands directly in it."""

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def graphs(self, document: Document) -> Iterator[Parsed]:
        try:
            for line, block in document.blocks():
                if line == 1:  # XML allows nothing before its declaration
                    self._skipped_lines = block.count(b"\n") - block.lstrip().count(b"\n")
                self._parser.Parse(block.lstrip() if line == 1 else block)
                yield from self.finished
                self.finished.clear()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            self.refuse(f"the XML is damaged or cut short ({expat.ErrorString(error.code)})")
        yield from self.finished

    def refuse(self, cause: str) -> NoReturn:
        raise Unreadable(f"{cause}.", self.line) from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        try:
            self.start(tag, attributes)
        except KeyError as error:
            self.refuse(f"<{tag}> lacks the attribute {error}")
        self.path.append(tag)
        self._texts.append("")

    def _characters(self, text: str) -> None:
        if self._texts[-1] or not text.isspace():
            self._texts[-1] += text

    def _end(self, _tag: str) -> None:
        self.end(self._texts.pop().strip())
        self.path.pop()
