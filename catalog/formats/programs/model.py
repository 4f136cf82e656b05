"""An integer program in HiGHS, and its linear relaxation."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.formats.programs.conflicts import Program
from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.lp.model import add_rows

_Type = highspy.HighsVarType
# HiGHS only warns where it leaves part of a row out, and goes on with another model.
_DROPPED = re.compile("not defined|undefined|duplicate|constant on the left", re.I)
# HiGHS passes over `OBJSENSE MAXIMIZE` in silence, and minimises.
_SENSE_ON_ONE_LINE = re.compile(rb"(?im)^OBJSENSE[ \t]+(MAX|MIN)\w*")
_SENSES = re.compile(rb"(?im)^(?:OBJSENSE|\*SENSE:MAX)")


class Relaxation:
    """`program` is the model as it was read; cuts go only into the relaxation."""

    def __init__(self, highs: Any, warnings: Sequence[str]) -> None:
        highs.ensureColwise()
        lp = highs.getLp()
        count, matrix = lp.num_col_, lp.a_matrix_
        kinds = list(lp.integrality_) or [_Type.kContinuous] * count
        lower, upper = np.array(lp.col_lower_), np.array(lp.col_upper_)
        may_vanish = np.array(
            [k in (_Type.kSemiContinuous, _Type.kSemiInteger) for k in kinds], bool
        )
        lower[may_vanish] = np.minimum(lower[may_vanish], 0)
        columns = (matrix.value_, matrix.index_, matrix.start_)
        self.program = Program(
            sparse.csc_array(columns, shape=(lp.num_row_, count), dtype=np.float64).tocsr(),
            np.array(lp.row_lower_),
            np.array(lp.row_upper_),
            lower,
            upper,
            np.array([kind in (_Type.kInteger, _Type.kSemiInteger) for kind in kinds], bool),
        )
        self.names: list[str] = list(lp.col_names_)
        self.warnings = warnings
        self.sense = "max" if lp.sense_ == highspy.ObjSense.kMaximize else "min"
        every = np.arange(count, dtype=np.int32)
        highs.changeColsIntegrality(count, every, np.zeros(count, np.uint8))
        highs.changeColsBounds(count, every, lower, upper)
        highs.setOptionValue("solver", "simplex")  # the same vertex on every import
        highs.setOptionValue("presolve", "off")  # on wide models it costs far more than the solve
        self._highs = highs

    def solve(self) -> tuple[float, Floats]:
        """The optimum, and the value of each literal in it."""
        self._highs.run()
        status = self._highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            ending = self._highs.modelStatusToString(status).lower()
            raise Unreadable(f"the linear relaxation has no optimum ({ending}).")
        point = np.array(self._highs.getSolution().col_value)
        # Further digits are noise, which could lift the bound past an optimum that it equals.
        bound = float(f"{self._highs.getObjectiveValue():.11g}")
        return bound, np.column_stack([point, 1 - point]).ravel()

    def add_cliques(self, cliques: Sequence[Ints]) -> None:
        """Allow at most one literal of each."""
        row = np.repeat(np.arange(len(cliques)), [len(clique) for clique in cliques])
        column, is_negated = np.divmod(np.concatenate(cliques), 2)
        shape = len(cliques), len(self.names)
        matrix = sparse.csr_array((1.0 - 2 * is_negated, (row, column)), shape=shape)
        matrix.eliminate_zeros()
        add_rows(self._highs, matrix, upper=1 - np.bincount(row, is_negated))


def read_model(document: Document, suffix: str, last_word: str) -> Relaxation:
    highs = highspy.Highs()
    complaints: list[str] = []
    highs.setOptionValue("log_to_console", False)
    highs.cbLogging.subscribe(lambda event: complaints.append(" ".join(event.message.split())))
    is_mps, senses = suffix == ".mps", set[bytes]()
    # HiGHS reads only from a path, takes the format from its suffix, and accepts a file cut short.
    with TemporaryDirectory() as folder:
        path, is_whole = Path(folder, f"model{suffix}"), False
        with path.open("wb") as copy:
            for _, block in document.blocks():
                copy.write(_SENSE_ON_ONE_LINE.sub(rb"OBJSENSE\n    \1", block) if is_mps else block)
                senses |= {match[0].upper() for match in _SENSES.finditer(block)}
                is_whole |= bool(re.search(rb"(?im)^[ \t]*%s\s" % last_word.encode(), block))
        if not is_whole:
            raise Unreadable(f"has no line {last_word}, so it is cut short or in another format.")
        try:
            status = highs.readModel(str(path))
        except (ValueError, RuntimeError, IndexError):
            status = highspy.HighsStatus.kError
    highs.setOptionValue("output_flag", False)
    said = [
        text.partition(": ")[2].replace(str(path), "the file").rstrip(".")
        for text in complaints
        if text.startswith(("WARNING", "ERROR"))
    ]
    dropped = [text for text in said if _DROPPED.search(text)]
    if status == highspy.HighsStatus.kError or dropped:
        said = dropped or said
        raise Unreadable(
            f"HiGHS cannot read the model ({'; '.join(said[:3]) or 'no reason given'})."
        )
    if highs.getHessianNumNz():
        raise Unreadable("has a quadratic objective; only linear programs are read.")
    limits.check_size(vertices=2 * highs.getNumCol())
    warnings = [f"HiGHS says: {text}." for text in said[:5]]
    if senses == {b"*SENSE:MAX"}:
        warnings.append(
            "PuLP's comment `*SENSE:Maximize` is no part of MPS, so the objective was minimised;"
            " to maximise it, add the line `OBJSENSE MAX` above ROWS."
        )
    relaxation = Relaxation(highs, warnings)
    if not relaxation.program.is_binary.any():
        raise Unreadable("has no binary variables, so it has no conflict graph.")
    if len(set(relaxation.names)) < highs.getNumCol():
        raise Unreadable("two columns have one name; list each column's entries together.")
    return relaxation
