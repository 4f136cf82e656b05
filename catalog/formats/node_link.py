"""Node-link JSON, as networkx and D3 have it: a list of `nodes`, and one of `links` or `edges`."""

import json
from collections.abc import Iterator
from typing import Any

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.declared import DeclaredGraph, attribute_name
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable

Item = dict[str, Any]


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    nodes, links = _lists(_loaded(document))
    ids = [_text(node.get("id", node.get("key", node.get("name")))) for node in nodes]
    ends = [
        (link.get("source", link.get("from")), link.get("target", link.get("to"))) for link in links
    ]
    if any(end is None for pair in ends for end in pair):
        raise Unreadable("a link lacks its `source` or its `target`.")
    # D3, and networkx before version 2, give a node's place in the list.
    known = set(ids)
    are_places = all(type(end) is int for pair in ends for end in pair) and (
        None in known or not all(_text(end) in known for pair in ends for end in pair)
    )
    if are_places and any(type(node.get("id")) is int for node in nodes):
        are_places = False  # a wrong id must not turn all into places
    graph = DeclaredGraph(options)
    for place, (node_id, node) in enumerate(zip(ids, nodes, strict=True)):
        if node_id is None and not are_places:
            raise Unreadable(f"node {place + 1} has no `id`.")
        graph.add_node(str(place if are_places else node_id), node_id, _weight(node), line=0)
    for (source, target), link in zip(ends, links, strict=True):
        weight = _weight(link) or _text(link.get("value"))
        graph.add_edge(str(_text(source)), str(_text(target)), weight, line=0)
    yield graph.parsed(by_name=True)


def _loaded(document: Document) -> Any:
    text = bytearray()
    for _, block in document.blocks():
        text += block
        if len(text) > limits.MAX_LINE_BYTES:
            limit = limits.MAX_LINE_BYTES >> 20
            raise limits.TooLarge(f"is above the limit of {limit} MiB for JSON; use GraphML.")
    try:
        return json.loads(text, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise Unreadable(f"the JSON is damaged or cut short ({error.msg}).", error.lineno) from None
    except (ValueError, RecursionError):
        raise Unreadable(
            "the JSON has a number that is too long, or is nested too deeply."
        ) from None


def _lists(content: Any) -> tuple[list[Item], list[Item]]:
    if isinstance(content, dict):
        lists: list[Any] = [
            content.get("nodes"),
            *(content[key] for key in ("links", "edges") if key in content),
        ]
        if len(lists) == 2 and all(
            isinstance(items, list) and all(isinstance(item, dict) for item in items)
            for items in lists
        ):
            return lists[0], lists[1]
    raise Unreadable(
        "is JSON, but not node-link data: objects in a list `nodes`, and in one of `links` or"
        " `edges`. networkx's node_link_data gives that."
    )


def _weight(item: Item) -> str | None:
    return next(
        (_text(value) for key, value in item.items() if attribute_name(key) == "weight"), None
    )


def _text(value: Any) -> str | None:
    """A list is spelled as the tuple that it was. Half a surrogate pair cannot be stored."""
    if value is None:
        return None
    return str(tuple(value) if isinstance(value, list) else value).encode(errors="replace").decode()
