"""Stopping a computation after a given time, by the route that Ctrl-C takes."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Iterator

# Not SIGALRM: Sage's alarm() has a handler for it in C, which Python could not put back.
_SIGNAL = signal.SIGUSR1

_REPEAT_SECONDS = 0.1


class OutOfTime(BaseException):
    """The time is up. Like ``KeyboardInterrupt``, it passes through ``except Exception``."""


@contextlib.contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise :class:`OutOfTime` in the block after ``seconds``. For the main thread only."""
    running = True
    finished = threading.Event()
    main = threading.get_ident()

    def interrupt(*_: object) -> None:
        if running:
            raise OutOfTime

    def watch() -> None:
        wait = min(seconds, threading.TIMEOUT_MAX)
        while not finished.wait(wait):
            signal.pthread_kill(main, _SIGNAL)
            wait = _REPEAT_SECONDS  # Python drops an exception that is raised in a finaliser

    watcher = threading.Thread(target=watch, daemon=True)
    previous = signal.signal(_SIGNAL, interrupt)
    try:
        watcher.start()
        yield
    finally:
        running = False
        finished.set()
        if watcher.is_alive():
            watcher.join()
        signal.signal(_SIGNAL, previous)
