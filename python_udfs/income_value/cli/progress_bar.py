"""A progress bar, for a job of many like steps. It shows only on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from income_value.cli.display import TerminalProgress


class _Bar(TerminalProgress):
    def __init__(self, label: str, stack: ExitStack) -> None:
        self._label, self._stack = label, stack
        self._bar: Any = None

    def advance(self, done: int, total: int) -> None:
        if self._bar is None:  # only now is the total known
            is_hidden = not sys.stderr.isatty()
            self._bar = self._stack.enter_context(
                click.progressbar(
                    length=total,
                    label=self._label,
                    show_pos=True,
                    file=sys.stderr,
                    hidden=is_hidden,
                )
            )
        self._bar.update(done - self._bar.pos)
        if done == total:
            self._stack.close()


@contextmanager
def progress_bar(label: str) -> Iterator[TerminalProgress]:
    with ExitStack() as stack:
        yield _Bar(label, stack)
