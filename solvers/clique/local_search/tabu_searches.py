"""Tabu searches with three sets of parameters, run in rotation."""

import math
from collections import deque
from functools import cached_property
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.clique.local_search import moves
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.pointers import aligned_words, aligned_zeros
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.kernels.sets import everything
from boundbook.solvers.kernels.simd import LANES
from boundbook.solvers.scheduler import Scheduler


class TabuParameters(NamedTuple):
    depth: int
    """The moves between restarts."""
    memory: int
    """The binary digits of a vertex's count of visits."""


PARAMETER_SETS = (
    TabuParameters(depth=4000, memory=3),  # crosses wide plateaus
    TabuParameters(
        depth=4000, memory=0
    ),  # follows the degrees, which suits graphs whose degrees do not mislead
    TabuParameters(
        depth=40, memory=6
    ),  # finds a clique that is hidden among vertices of low degree
)


class TabuSearches:
    def __init__(self, matrix: Matrix, scheduler: Scheduler, context: Context) -> None:
        self.spent = self.moves = 0
        self._matrix, self._scheduler, self._context = matrix, scheduler, context
        self._words = -(-matrix.words // LANES) * LANES
        self.move_cost = 36 + 2 * self._words
        self._unstarted = deque(PARAMETER_SETS * (1 + context.threads // len(PARAMETER_SETS)))
        self._idle: deque[tuple[TabuParameters, moves.TabuState]] = deque()

    def turn(self, work: int) -> int:
        return self.move(work // self.move_cost + 1) * self.move_cost

    def move(self, count: int, target: float = math.inf) -> int:
        """Let the next search make `count` moves. Returns how many it made.

        It stops early once the incumbent reaches `target`.
        """
        if self._unstarted:
            parameters = self._unstarted.popleft()
            position = self._new_position(parameters)
        else:
            parameters, position = self._idle.popleft()
        context, state = self._context, position.state
        before = int(state[moves.MOVES])
        with self._scheduler.unlocked():
            while state[moves.MOVES] < before + count and not context.done:
                best = context.value or 0
                if best >= target:
                    break
                moves.advance(position, best, parameters.depth, before + count, context.stop)
                if state[moves.SIZE] > best:
                    context.offer(
                        np.sort(self._matrix.labels[position.clique[: state[moves.SIZE]]])
                    )
        self._idle.append((parameters, position))
        made = int(state[moves.MOVES]) - before
        self.moves += made
        self.spent += made * self.move_cost
        return made

    @cached_property
    def _non_neighbours(self) -> Words:
        matrix = self._matrix
        non_neighbours = aligned_zeros(matrix.n + 1, self._words)
        np.bitwise_xor(matrix.rows, matrix.vertices, out=non_neighbours[:-1, : matrix.words])
        vertices = np.arange(matrix.n)
        non_neighbours[vertices, vertices >> 6] ^= np.uint64(1) << (vertices & 63).astype(np.uint64)
        return non_neighbours

    def _new_position(self, parameters: TabuParameters) -> moves.TabuState:
        n, words = self._matrix.n, self._words
        outside, free, addable, swappable = aligned_zeros(4, words)
        outside[:] = everything(n, words)
        return moves.TabuState(
            non_neighbours=self._non_neighbours,
            state=np.zeros(3, np.int64),
            clique=np.empty(n, np.int64),
            place=np.empty(n, np.int64),
            outside=outside,
            free=free,
            released=aligned_zeros(moves.RING_SIZE, words),
            missing=aligned_zeros((n + 1).bit_length(), words),
            addable=addable,
            swappable=swappable,
            visits=aligned_zeros(parameters.memory, words),
            tied=aligned_words(LANES),
            random=new_state(self._context.rng),
        )
