"""Fast search of DNA: motifs, PCR products, digests, weight matrices and repeats.

Each command that writes a table is a function here, with its options as keywords:

    table = dnasift.scan("genome.fa.gz", {"EcoRI": "GAATTC"}, mismatches=1)
    polars.DataFrame(table)

For a table that is too large to hold, `dnasift.scan.stream(...)` gives it in parts.
`Scanner` searches sequences that are in memory, and `Index` a reference that is searched often.
"""

from ._commands import digest, enzymes, interspersed, kmers, maximal, pcr, pwm, query, scan, tandem
from ._index import Index
from ._jobs import DnasiftWarning
from ._native import VERSION
from ._scanner import Hit, Scanner
from ._table import Table

__version__: str = VERSION
__all__ = [
    "DnasiftWarning",
    "Hit",
    "Index",
    "Scanner",
    "Table",
    "digest",
    "enzymes",
    "interspersed",
    "kmers",
    "maximal",
    "pcr",
    "pwm",
    "query",
    "scan",
    "tandem",
]
