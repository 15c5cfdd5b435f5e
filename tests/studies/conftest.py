import signal

import pytest


@pytest.fixture
def interrupt_at(monkeypatch):
    """Makes the verb in a module get Ctrl-C as it reports an iteration."""

    def arrange(module, iteration):
        def say(text):
            if text.startswith(f"iteration {iteration}:"):
                signal.raise_signal(signal.SIGINT)

        monkeypatch.setattr(module, "progress_lines", lambda shown: say)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield arrange
    signal.signal(signal.SIGINT, handler)
