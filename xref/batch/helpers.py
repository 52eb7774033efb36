"""Sharing the reading of a long and varied list with other processes."""

import gc
import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import replace
from multiprocessing import get_context, parent_process
from threading import Thread
from typing import Any

from ..columns.layout import Layout
from ..columns.rows import Case
from ..formats.book import Sheet
from .plan import Job
from .results import Rendered, Rerun, SetResults

_WORTH_HELPERS = 10_000  # distinct callouts; a helper takes as long to start as some thousands of them
_own_sets: list[SetResults] = []  # in a helper


def _end_with_parent() -> None:
    """A main process that is killed cannot end its helpers."""
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _start(layout: Layout, job: Job, render: Callable[[Sequence[Any]], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process ends us
    Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(100_000)
    no_rows = Sheet("", lambda: iter(()), int)
    _own_sets.extend(SetResults(no_rows, layout, each, job, render) for each in layout.sets if each.inputs)


def _work_out(place: int, keys: list[Any]) -> list[Rendered]:
    return list(map(_own_sets[place].worked_out, keys))


def _first_word(key: Any) -> str | None:
    """None for a key that cannot leave this process."""
    key = key.key if isinstance(key, Rerun) else key
    return None if isinstance(key, Case) else str(key).partition(" ")[0]


class Helpers:
    """Names that start alike go to the same process, which then has their parse already."""

    def __init__(self, layout: Layout, job: Job, render: Callable[[Sequence[Any]], Any]) -> None:
        self._arguments = layout, replace(job, progress=None, review=None), render
        self._count, self._distinct = job.processes, 0
        self._pools: list[ProcessPoolExecutor] = []
        self._helper_for: dict[str, int] = {}

    def send(self, place: int, results: SetResults, keys: list[Any]) -> Callable[[], None]:
        """Start on the keys that are new. The function that is returned waits for their results."""
        new = [key for key in dict.fromkeys(keys) if key not in results] if self._count > 1 else []
        self._distinct += len(new)
        if self._distinct < _WORTH_HELPERS:
            return lambda: None
        self._pools = self._pools or [
            ProcessPoolExecutor(1, get_context("spawn"), _start, self._arguments) for _ in range(self._count)
        ]
        shares: list[list[Any]] = [[] for _ in self._pools]
        for key in new:
            if (word := _first_word(key)) is not None:
                if len(self._helper_for) > _WORTH_HELPERS:
                    self._helper_for.clear()
                shares[self._helper_for.setdefault(word, len(self._helper_for) % self._count)].append(key)
        sent: list[tuple[list[Any], Future[list[Rendered]]]] = []
        with suppress(BrokenProcessPool, OSError):  # what no helper has done is done here
            sent += (
                (share, pool.submit(_work_out, place, share)) for pool, share in zip(self._pools, shares, strict=True)
            )

        def receive() -> None:
            for share, future in sent:
                with suppress(BrokenProcessPool):
                    for key, worked_out in zip(share, future.result(), strict=True):
                        results.remember(key, worked_out)

        return receive

    def close(self) -> None:
        for pool in self._pools:
            pool.shutdown(cancel_futures=True)
