"""The keywords of each function. They are the command line's options, and mean the same."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from ._arguments import Path


class Work(TypedDict, total=False):
    threads: int
    strict: bool


class Building(Work, total=False):
    skip_lowercase: bool
    max_memory: int | str


class Run(Work, total=False):
    skip_lowercase: bool
    with_file: bool
    no_file: bool
    summary: Path
    report: Path
    sample: str


class Circles(TypedDict, total=False):
    circular: bool
    circular_id: str | Sequence[str]
    linear: bool


class Columns(TypedDict, total=False):
    pattern_column: str | int | list[str | int]
    name_column: str | int


class Matching(Work, Circles, Columns, total=False):
    enzyme: str | Sequence[str]
    strand: Literal["both", "forward", "reverse"]
    merge_palindromes: bool
    mismatches: int
    edits: int
    pam: str
    pam_5prime: str
    exact_5prime: int
    exact_3prime: int
    ambiguous: Literal["certain", "possible", "never"]
    algorithm: str


class Hits(Run, total=False):
    regions: Path
    within: tuple[int, int]
    flank: int
    max_hits: int
    count: bool
    count_per_record: bool


class Scan(Matching, Hits, total=False):
    best: bool
    count_by_distance: bool


class Pwm(Hits, Circles, total=False):
    strand: Literal["both", "forward", "reverse"]
    matrix_layout: Literal["rows", "columns"]
    log_odds: bool
    p_value: float
    min_score: float | str
    q_value: float
    best_site: bool
    with_name: bool
    pseudocount: float
    background: Path | Sequence[float]


class Pcr(Run, Circles, Columns, total=False):
    mismatches: int
    exact_3prime: int
    min_length: int
    max_length: int
    cross: bool
    trim_primers: bool
    count: bool
    ambiguous: Literal["certain", "possible", "never"]


class Digest(Run, Circles, Columns, total=False):
    enzyme: str | Sequence[str]
    min_length: int
    max_length: int


class Interspersed(Run, total=False):
    max_memory: int | str


class Kmers(Interspersed, total=False):
    min_count: int
    max_count: int
    strand: Literal["both", "forward"]
    top: int
    positions: bool
    histogram: bool


class Maximal(Interspersed, total=False):
    min_length: int
    strand: Literal["both", "forward"]
    top: int


class Tandem(Run, total=False):
    imperfect: bool
    min_period: int
    max_period: int
    min_length: int
    min_copies: int | Sequence[int]
    min_score: int
