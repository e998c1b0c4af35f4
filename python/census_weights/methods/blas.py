"""Threaded BLAS adds in an order that depends on the number of threads, so weights use one."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock

import scipy.linalg  # noqa: F401  (Its BLAS must be loaded before it can be limited.)
from threadpoolctl import ThreadpoolController

_lock = Lock()
_holders: list[None] = []
_limit = ExitStack()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The limit is the whole process's, so it holds until the last thread that needs it is done."""
    with _lock:
        if not _holders:
            _limit.enter_context(_thread_pools().limit(limits=1))
        _holders.append(None)
    try:
        yield
    finally:
        with _lock:
            _holders.pop()
            if not _holders:
                _limit.close()


@cache
def _thread_pools() -> ThreadpoolController:
    """Finding the loaded libraries takes longer than calibrating a small department."""
    return ThreadpoolController()
