"""The one way in which hot loops are compiled: once, and kept on disk."""

import fcntl
import hashlib
import pickle
from collections.abc import Callable
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload

Function = TypeVar("Function", bound=Callable[..., Any])

# A cached kernel may be compiled only under its folder's lock. Two processes that save one kernel
# at once can file each other's code under the wrong argument types or processor.
_cached: set[Any] = set()
_has_lock = ContextVar("has_lock", default=False)


def kernel(function: Function) -> Function:
    """Compile `function` with Numba: single-threaded, IEEE arithmetic, cached on disk.

    Numba checks a cached kernel against its own file alone, so a kernel calls only kernels of the
    same module, and reads only that module's constants.
    """

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        try:
            return compiled(*arguments, **named)
        except (_NotCachedError, EOFError, pickle.UnpicklingError):
            pass
        return _compile_and_call(compiled, arguments, named)

    # Within another kernel, `call` stands for `function` itself.
    overload(call, jit_options={"error_model": "numpy"}, strict=False)(lambda *_, **__: function)
    try:
        # Numba names its files after the function, and writes the index before the code. If
        # versions shared a name, a job could load the old code under the new index.
        version = Path(function.__code__.co_filename).read_bytes() + numba.__version__.encode()
        function.__qualname__ += f"_{hashlib.sha256(version).hexdigest()[:16]}"
        compiled = numba.njit(error_model="numpy", cache=True)(function)
        _cached.add(compiled)
    except (OSError, RuntimeError):
        # There is no source file, or no folder that can be written.
        compiled = numba.njit(error_model="numpy")(function)
    return cast(Function, call)


def _compile_and_call(compiled: Any, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
    """Wait for any process that is compiling, and compile only what is then still missing."""
    with ExitStack() as held:
        # The system releases the lock when its process dies. Some file systems offer none.
        with suppress(OSError):
            lock = Path(compiled.stats.cache_path, "compile.lock")
            fcntl.flock(held.enter_context(lock.open("a")), fcntl.LOCK_EX)
        held.callback(_has_lock.reset, _has_lock.set(True))
        try:
            return compiled(*arguments, **named)
        except (EOFError, pickle.UnpicklingError):
            # A power cut can leave the cache's files cut short. This empties it.
            compiled.recompile()
        except OSError:
            # On a full disk the kernel is compiled but not saved, and the next call finds it.
            pass
        return compiled(*arguments, **named)


class _NotCachedError(Exception):
    """Numba is about to compile a kernel, and this process lacks the lock."""


class _RequireLock(event.Listener):
    def on_start(self, event: Any) -> None:
        if event.data["dispatcher"] in _cached and not _has_lock.get():
            raise _NotCachedError

    def on_end(self, event: Any) -> None:
        """Only the start of a compilation matters."""


event.register("numba:compile", _RequireLock())
