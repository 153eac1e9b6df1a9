"""A function for each command that writes a table."""

from collections.abc import Sequence
from typing import Unpack

from . import _arguments, _native, _options
from ._arguments import Indexed, Motifs, Pairs, Path, Sequences, patterns, sources
from ._jobs import command


@command
def scan(sequences: Sequences, motifs: Motifs = (), **options: Unpack[_options.Scan]) -> _native.Job:
    """Finds motifs, as `dnasift scan` does.

    `sequences` is a path, a list of paths, an `Index`, a dict of ids and sequences, Biopython's
    records, or the content of a file as bytes. `motifs` is a string such as "EcoRI=GAATTC", a list,
    a dict of names and motifs, or the `pathlib.Path` of a pattern file. Common keywords are
    `mismatches`, `edits`, `pam`, `enzyme`, `circular`, `regions` and `count`.
    """
    return _native.start("scan", sources(sequences) | patterns(motifs, options))


@command
def query(index: Indexed | Path, motifs: Motifs = (), **options: Unpack[_options.Scan]) -> _native.Job:
    """Finds motifs in an `Index` or its file, with the keywords and the table of `scan`."""
    opened = index._index if isinstance(index, Indexed) else _native.OpenIndex(index)
    return _native.start("scan", patterns(motifs, options) | {"index": opened})


@command
def pwm(sequences: Sequences, matrix: Path | Sequence[Path], **options: Unpack[_options.Pwm]) -> _native.Job:
    """Finds the weight matrices of one or more files, as `dnasift pwm` does.

    Common keywords are `p_value`, `min_score` (bits, or a share such as "80%"), `q_value`, `background`
    and `regions`.
    """
    return _native.start("pwm", {**options, **sources(sequences), "matrix": matrix})


@command
def pcr(sequences: Sequences, pairs: Pairs, **options: Unpack[_options.Pcr]) -> _native.Job:
    """Lists what primer pairs amplify, as `dnasift pcr` does.

    A pair is `(forward, reverse)` or "NAME=FORWARD,REVERSE". Give one, a list, a dict of names and
    pairs, or the `pathlib.Path` of a file. Common keywords are `mismatches`, `exact_3prime`,
    `max_length` and `cross`.
    """
    return _native.start("pcr", sources(sequences) | _arguments.pairs(pairs, options))


@command
def digest(sequences: Sequences, enzymes: Motifs = (), **options: Unpack[_options.Digest]) -> _native.Job:
    """Lists restriction fragments, as `dnasift digest` does.

    An enzyme is a built-in name such as "EcoRI", or a site with its cut such as "G^AATTC". Give them
    as `scan` takes motifs. Common keywords are `circular`, `min_length` and `max_length`.
    """
    return _native.start("digest", sources(sequences) | patterns(enzymes, options))


@command
def enzymes() -> _native.Job:
    """Lists the built-in restriction enzymes, which are from REBASE, with their sites."""
    return _native.start("enzymes", {})


@command
def kmers(sequences: Sequences, k: int = 21, **options: Unpack[_options.Kmers]) -> _native.Job:
    """Counts repeated words, as `dnasift repeats kmers` does. See `min_count`, `top` and `histogram`."""
    return _native.start("kmers", {**options, **sources(sequences), "k": k})


@command
def maximal(sequences: Sequences, **options: Unpack[_options.Maximal]) -> _native.Job:
    """Lists pairs of identical stretches of at least `min_length`, as `dnasift repeats maximal` does."""
    return _native.start("maximal", {**options, **sources(sequences)})


@command
def tandem(sequences: Sequences, **options: Unpack[_options.Tandem]) -> _native.Job:
    """Lists tandem repeats, as `dnasift repeats tandem` does. With `imperfect=True` their copies may differ."""
    return _native.start("tandem", {**options, **sources(sequences)})


@command
def interspersed(sequences: Sequences, **options: Unpack[_options.Interspersed]) -> _native.Job:
    """Lists the stretches that have similar copies elsewhere, as `dnasift repeats interspersed` does."""
    return _native.start("interspersed", {**options, **sources(sequences)})
