"""Waiting for a command that runs on threads of its own."""

import functools
import sys
import warnings
from collections.abc import Callable, Generator
from typing import ParamSpec, Protocol, cast

from . import _native
from ._table import Table

Arguments = ParamSpec("Arguments")


class DnasiftWarning(UserWarning):
    """Something in the input may not mean what it seems to. `strict=True` makes it a ValueError."""


def warn(message: str) -> None:
    """Blames the first line outside this package."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(message, DnasiftWarning, stacklevel=level)


def batches(job: _native.Job) -> Generator[_native.Batches, None, None]:
    """The job's rows. It is cancelled if anything interrupts them."""
    try:
        while True:
            batch = job.next()
            for message in job.take_warnings():
                warn(message)
            if batch is None:
                return
            yield batch
    finally:
        job.cancel()


def finish(job: _native.Job) -> None:
    """Waits for a job that has no rows."""
    for _ in batches(job):
        pass


class Command(Protocol[Arguments]):
    """A function that gives a table."""

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Table: ...

    def stream(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Generator[Table, None, None]: ...


def command(start: Callable[Arguments, _native.Job]) -> Command[Arguments]:
    """Turns a function that starts a job into one that gives its table, whole or with `.stream` in parts."""

    @functools.wraps(start)
    def whole(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Table:
        first, *rest = batches(start(*args, **kwargs))
        for batch in rest:
            first.extend(batch)
        return Table(first)

    def stream(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Generator[Table, None, None]:
        """The same table in parts of a few megabytes. The search waits for the reader, and ends if that does."""
        yield from (Table(batch) for batch in batches(start(*args, **kwargs)) if any(batch.lengths()))

    whole.__dict__["stream"] = stream
    return cast(Command[Arguments], whole)
