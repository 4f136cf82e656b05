"""Chooses the column to branch on by what earlier branches on it gained."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints

_LEAST_GAIN = 0.02
"""Keeps a side that gains nothing from hiding what the other side gains."""


class Pseudocosts:
    """The mean rise of the bound per unit of movement, for each column and direction."""

    def __init__(self, width: int) -> None:
        self._gains, self._trials = np.zeros((2, 2, width))

    def record(self, column: int, movement: float, gain: float) -> None:
        self._gains[int(movement > 0), column] += max(gain, 0) / abs(movement)
        self._trials[int(movement > 0), column] += 1

    def best(self, point: Floats, columns: Ints) -> int:
        """The column with the best product of expected gains; an untried one is average."""
        average = (self._gains.sum(axis=1) + 1) / (self._trials.sum(axis=1) + 1)
        gains, trials = self._gains[:, columns], self._trials[:, columns]
        rates = np.where(trials > 0, gains / np.maximum(trials, 1), average[:, None])
        expected = rates * [point[columns], 1 - point[columns]]
        return int(columns[np.maximum(expected, _LEAST_GAIN).prod(axis=0).argmax()])
