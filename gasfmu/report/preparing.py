"""Does the part of a report that needs no results while the solver is still at work."""

from contextlib import suppress
from threading import Thread

from ..case.case import Case
from ..case.layout import centred_positions
from .page import page_template


def prepare_report(case: Case) -> Thread:
    """Starts a thread that draws the map and compiles the page. Both are kept for later."""

    def prepare() -> None:
        with suppress(Exception):  # Writing the report tries again, and tells what is wrong.
            page_template()
            centred_positions(case)

    thread = Thread(target=prepare, daemon=True)
    thread.start()
    return thread
