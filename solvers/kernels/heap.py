"""A binary heap of integers that gives the one with the greatest key first."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.kernels.jit import hot


class Heap(NamedTuple):
    keys: Floats
    items: Ints
    size: Ints
    """One cell. Setting it to 0 empties the heap."""


def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity), np.empty(capacity, np.int64), np.zeros(1, np.int64))


@hot
def push(heap: Heap, key: float, item: int) -> None:
    keys, items, size = heap
    place = size[0]
    size[0] += 1
    while place and keys[(place - 1) >> 1] < key:
        parent = (place - 1) >> 1
        keys[place], items[place] = keys[parent], items[parent]
        place = parent
    keys[place], items[place] = key, item


@hot
def pop(heap: Heap) -> int:
    keys, items, size = heap
    top: int = items[0]
    size[0] = last = size[0] - 1
    place = 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += keys[child + 1] > keys[child]
        if keys[child] <= keys[last]:
            break
        keys[place], items[place] = keys[child], items[child]
        place = child
    keys[place], items[place] = keys[last], items[last]
    return top
