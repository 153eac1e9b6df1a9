"""The result of a command."""

from collections import namedtuple
from collections.abc import Iterator
from typing import Any

from . import _native


class Table:
    """A command's rows, with the columns and values of its CSV. Positions count from 1 and include their end.

    Iterating gives named tuples. Any reader of Arrow takes the table without a copy, as in
    `polars.DataFrame(table)` or `pyarrow.table(table)`.
    """

    def __init__(self, batches: _native.Batches) -> None:
        self._batches = batches
        self._row: Any = namedtuple("Row", batches.names())  # type: ignore[misc]

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._batches.names()

    def __len__(self) -> int:
        return sum(self._batches.lengths())

    def __iter__(self) -> Iterator[Any]:
        for batch, rows in enumerate(self._batches.lengths()):
            yield from map(self._row._make, zip(*self._batches.lists(batch, 0, rows), strict=True))

    def __getitem__(self, number: int) -> Any:
        """The row with this number, from 0. Negative ones count from the end."""
        first = range(len(self))[number]
        for batch, rows in enumerate(self._batches.lengths()):
            if first < rows:
                return self._row._make(column[0] for column in self._batches.lists(batch, first, 1))
            first -= rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._batches.capsule()

    def __repr__(self) -> str:
        return f"<dnasift.Table of {len(self):,} rows: {', '.join(self.columns)}>"
