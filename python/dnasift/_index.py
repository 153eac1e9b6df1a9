"""An index of a reference."""

from typing import Self, Unpack

from . import _native, _options
from ._arguments import Motifs, Path, Sequences, sources
from ._commands import query
from ._jobs import finish
from ._table import Table


class Index:
    """A reference with its suffix trie, for repeated queries. Every function but `kmers` takes one as its sequences."""

    def __init__(self, path: Path) -> None:
        """Opens the file of an index."""
        self._index = _native.OpenIndex(path)

    @classmethod
    def open(cls, path: Path) -> Self:
        """Opens the file of an index."""
        return cls(path)

    @classmethod
    def build(cls, sequences: Sequences, path: Path, **options: Unpack[_options.Building]) -> Self:
        """Indexes sequences into a file, as `dnasift index` does, and opens it."""
        finish(_native.start("index", {**options, **sources(sequences), "path": path}))
        return cls(path)

    def query(self, motifs: Motifs = (), **options: Unpack[_options.Scan]) -> Table:
        """Finds motifs, with the keywords and the table of `scan`."""
        return query(self, motifs, **options)

    @property
    def records(self) -> list[tuple[str, int]]:
        """The id and the length of each record."""
        return self._index.records()

    def verify(self) -> None:
        """Checks every byte against the checksums. Damage is a ValueError."""
        self._index.verify()
