"""A progress bar, or lines of progress, on the terminal's error stream."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

SECONDS_BETWEEN_LINES = 2.0


@contextmanager
def progress_bar(label: str, total: float, shown: bool) -> Iterator[Callable[[float], object]]:
    """Gives the function that moves the bar. Nothing is drawn into a file or a pipe."""
    if not (shown and (sys.stderr.isatty() or "ipykernel" in sys.modules)):
        yield lambda done: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    console = Console(stderr=True)
    hidden = not (console.is_terminal or console.is_jupyter)
    with Progress(console=console, transient=True, disable=hidden) as progress:
        task = progress.add_task(escape(label), total=total)
        yield lambda done: progress.update(task, completed=done)


def progress_lines(shown: bool) -> Callable[[str], None]:
    """For work whose length is not known. Gives the function that prints a line, unless the last
    one is too recent."""
    due = 0.0

    def say(text: str) -> None:
        nonlocal due
        if shown and time.monotonic() >= due:
            due = time.monotonic() + SECONDS_BETWEEN_LINES
            with suppress(OSError):  # The terminal may have hung up.
                print(text, file=sys.stderr)

    return say
