"""Where solved tables come from, and this process's memory of them."""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from weakref import WeakValueDictionary

from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.solver.table import Table

_guard = threading.Lock()
_remembered: OrderedDict[str, Table] = OrderedDict()  # the longest unused first
_turns: "WeakValueDictionary[str, threading.Semaphore]" = WeakValueDictionary()


class Tables:
    """Solves each table when it is first needed, and remembers those used last.

    A table depends on its problem alone, so every instance shares one memory. A subclass may find tables elsewhere.
    """

    @property
    def memory_bytes(self) -> int:
        """Room for about a dozen tables, which is more than most plans need."""
        return 256 * 2**20

    def get(self, problem: Problem) -> Table:
        """The problem's table, which may take some seconds. Threads that want the same table wait for the first."""
        return recall(problem) or self.load(problem)

    def prepare(self, problems: Sequence[Problem]) -> None:
        """These tables are about to be asked for in turn. A subclass may solve them side by side first."""

    def load(self, problem: Problem) -> Table:
        """Bring a table into memory."""
        with _guard:
            turn = _turns.setdefault(problem.digest, threading.Semaphore())
        with turn:
            if table := recall(problem):
                return table
            table = self.obtain(problem)
            _remember(table, self.memory_bytes)
            return table

    def obtain(self, problem: Problem) -> Table:
        return solve(problem)


def is_remembered(problem: Problem) -> bool:
    return problem.digest in _remembered


def forget_tables() -> None:
    """Empty this process's memory of tables."""
    with _guard:
        _remembered.clear()


def recall(problem: Problem) -> Table | None:
    """The table, if it is in this process's memory."""
    with _guard:
        table = _remembered.get(problem.digest)
        if table is not None:
            _remembered.move_to_end(problem.digest)
        return table


def _remember(table: Table, room: int) -> None:
    with _guard:
        _remembered[table.problem.digest] = table
        while len(_remembered) > 1 and sum(each.size for each in _remembered.values()) > room:
            _remembered.popitem(last=False)
