"""The many ways to give sequences and motifs, each turned into the one that the native module takes."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Protocol, SupportsBytes, TypeAlias, runtime_checkable

from . import _native


@runtime_checkable
class Record(Protocol):
    """Such as Biopython's SeqRecord."""

    @property
    def id(self) -> str | None: ...

    @property
    def seq(self) -> SupportsBytes | None: ...


@runtime_checkable
class Indexed(Protocol):
    _index: _native.OpenIndex


Path: TypeAlias = str | PathLike[str]
Bases: TypeAlias = str | bytes | bytearray | SupportsBytes
Source: TypeAlias = Path | bytes | SupportsBytes | Record
Sequences: TypeAlias = Source | Iterable[Source] | Mapping[str, Bases] | Indexed
Motifs: TypeAlias = Bases | PathLike[str] | Iterable[Bases | PathLike[str]] | Mapping[str, Bases]
Pair: TypeAlias = str | tuple[Bases, Bases]
Pairs: TypeAlias = Pair | PathLike[str] | Iterable[Pair | PathLike[str]] | Mapping[str, Pair]


def is_bases(value: object) -> bool:
    return isinstance(value, str | bytes | bytearray) or hasattr(value, "__bytes__")


def as_bytes(sequence: object) -> bytes:
    """One byte for each character, so that a position is right for slicing."""
    if isinstance(sequence, str):
        return sequence.encode("ascii", "replace")
    if isinstance(sequence, bytes | bytearray | SupportsBytes):
        return bytes(sequence)
    raise TypeError(f"a sequence is a str, bytes or a Seq, not {type(sequence).__name__}")


def fasta(records: Iterable[tuple[object, object]]) -> tuple[str, bytes]:
    return "sequences", b"".join(b">%s\n%s\n" % (str(name).encode(), as_bytes(bases)) for name, bases in records)


def sources(given: object) -> dict[str, object]:
    if isinstance(given, Indexed):
        return {"index": given._index}
    if isinstance(given, Mapping):
        return {"files": [fasta(given.items())]}
    is_one = is_bases(given) or isinstance(given, PathLike | Record)
    items = list(given) if not is_one and isinstance(given, Iterable) else [given]
    if not items:
        raise ValueError("there are no sequences to search")
    records = [(item.id, item.seq) for item in items if isinstance(item, Record)]
    if len(records) == len(items):
        return {"files": [fasta(records)]}
    return {"files": [item if isinstance(item, str | PathLike) else ("sequence", as_bytes(item)) for item in items]}


def text(motif: object) -> str:
    """A motif, or a pair of primers with a comma between them."""
    if isinstance(motif, tuple | list):
        return ",".join(map(text, motif))
    return motif if isinstance(motif, str) else as_bytes(motif).decode()


def patterns(given: object, options: Mapping[str, object]) -> dict[str, object]:
    """The options, with the motifs among them."""
    found: list[object]
    if isinstance(given, Mapping):
        found = [(str(name), text(motif)) for name, motif in given.items()]
    else:
        items = given if isinstance(given, Iterable) and not is_bases(given) else [given]
        found = [item if isinstance(item, str | PathLike) else text(item) for item in items]
    if not found and not options.get("enzyme"):
        raise ValueError("there is nothing to search for: give a motif, a primer pair or an enzyme")
    keywords = {**options, "patterns": found}
    # A column is given by its heading or by its number.
    if (name := options.get("name_column")) is not None:
        keywords["name_column"] = str(name)
    if (columns := options.get("pattern_column")) is not None:
        keywords["pattern_column"] = list(map(str, columns if isinstance(columns, list | tuple) else [columns]))
    return keywords


def pairs(given: object, options: Mapping[str, object]) -> dict[str, object]:
    is_one = isinstance(given, tuple) and len(given) == 2 and all(is_bases(p) and "," not in text(p) for p in given)
    return patterns([given] if is_one else given, options)
