"""Searching sequences that are in memory."""

from typing import NamedTuple, Unpack

from . import _native, _options
from ._arguments import Bases, Motifs, as_bytes, patterns
from ._jobs import finish


class Hit(NamedTuple):
    """A place where a motif occurs."""

    span: tuple[int, int]
    """From 0 and without the end, on the forward strand: the hit is `sequence[start:end]`."""
    strand: str
    """'+' or '-'; '.' for a merged palindrome."""
    motif: str
    """The motif's name."""
    distance: int
    """The mismatches or edits."""
    matched: str
    """The bases, in upper case and in the motif's direction."""


class Scanner:
    """Motifs that are prepared once and searched in many sequences. Threads can share one."""

    def __init__(self, motifs: Motifs = (), **options: Unpack[_options.Matching]) -> None:
        """Takes motifs as `scan` does, with those of its keywords that say what a hit is."""
        self._scanner, job = _native.SequenceScanner.start(patterns(motifs, options))
        finish(job)

    def find(self, sequence: Bases) -> list[Hit]:
        """The hits in a str, bytes or Seq, by start. A character that is no base takes a place and matches nothing."""
        return list(map(Hit._make, self._scanner.find(as_bytes(sequence))))

    def is_match(self, sequence: Bases) -> bool:
        """Whether the sequence has any hit."""
        return self._scanner.is_match(as_bytes(sequence))
