"""The JVM in this process: starts it once, runs work on it, and turns its exceptions into Python's."""
import os
import re
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from pathlib import Path
from typing import Any, TypeVar

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._home import class_path, java_home

T = TypeVar("T")

_starting = threading.Lock()
_owner: int | None = None
_calls = threading.local()

#: Joins texts, so that a list of them crosses in one call.
_SEPARATOR = "\x1f\x1e"

#: A long array crosses in pieces of so many numbers, which stay in the cache and need no fresh memory.
_PIECE = 2**16


def call(work: Callable[[], T]) -> T:
    """Runs work that uses Java. It gets a thread of its own, so that Ctrl-C reaches the caller and can stop it."""
    if hasattr(_calls, "stop"):
        return work()
    if _owner not in (None, os.getpid()):
        raise RuntimeError("This process was forked after Lariat had started Java, which does not survive a fork. "
                           "Use joblib, or multiprocessing.get_context('spawn').")
    flag: Future[Any] = Future()
    result: Future[T] = Future()
    thread = threading.Thread(target=_serve, args=(work, flag, result), name="lariat", daemon=True)
    try:
        thread.start()
        # Waking up lets Python handle a signal that the system gave to another thread.
        while thread.is_alive():
            thread.join(0.1)
    except BaseException:
        flag.add_done_callback(lambda ready: ready.result().set(True))
        raise
    return result.result()


def stop_flag() -> Any:
    """The AtomicBoolean that is set when the present call is interrupted."""
    return _calls.stop


def java(name: str) -> Any:
    """A class of the package dev.lariat, or of one below it."""
    return jpype.JClass(f"dev.lariat.{name}")


def collect() -> None:
    """Frees what earlier fits left, since memory that is used again is far cheaper than fresh memory."""
    jpype.JClass("java.lang.System").gc()


def doubles(values: ArrayLike) -> Any:
    return _copy(values, jpype.JDouble, np.float64, "asDoubleBuffer")


def ints(values: ArrayLike, shift: int = 0) -> Any:
    return _copy(values, jpype.JInt, np.int32, "asIntBuffer", shift)


def longs(values: ArrayLike) -> Any:
    return jpype.JArray(jpype.JLong)(np.ascontiguousarray(values, dtype=np.int64))


def strings(texts: Iterable[str]) -> Any:
    return jpype.JString(_SEPARATOR.join(texts)).split(_SEPARATOR, -1)


def array(values: Any, dtype: type = np.float64) -> NDArray[Any]:
    """A copy of a Java array of numbers."""
    return np.array(memoryview(values), dtype=dtype) if len(values) else np.empty(0, dtype)


def texts(values: Any) -> list[str]:
    """A copy of a Java list of strings."""
    return str(jpype.JClass("java.lang.String").join(_SEPARATOR, values)).split(_SEPARATOR) if len(values) else []


def _copy(values: ArrayLike, element: Any, dtype: type, view: str, shift: int = 0) -> Any:
    """A Java array of the values plus the shift. JPype's own copy converts each number, and is far slower."""
    source = np.atleast_1d(values)
    if len(source) <= _PIECE:
        return jpype.JArray(element)(np.asarray(source, dtype) + dtype(shift))
    piece: NDArray[Any] = np.empty(_PIECE, dtype)
    order = jpype.JClass("java.nio.ByteOrder").nativeOrder()
    buffer = getattr(jpype.nio.convertToDirectBuffer(piece).order(order), view)()
    result = jpype.JArray(element)(len(source))
    for start in range(0, len(source), _PIECE):
        count = min(_PIECE, len(source) - start)
        np.add(source[start:start + count], shift, out=piece[:count], casting="unsafe")
        buffer.get(0, result, start, count)
    return result


def _serve(work: Callable[[], T], flag: "Future[Any]", result: "Future[T]") -> None:
    try:
        _start()
        _calls.stop = jpype.JClass("java.util.concurrent.atomic.AtomicBoolean")()
        flag.set_result(_calls.stop)
        result.set_result(work())
    except BaseException as failure:
        result.set_exception(_translate(failure) if isinstance(failure, jpype.JException) else failure)
    finally:
        if jpype.isJVMStarted():
            vars(_calls).clear()
            jpype.JClass("java.lang.Thread").detach()


def _translate(failure: Any) -> Exception:
    """An exception that holds nothing of Java's, so that it pickles."""
    message = str(failure.getMessage())
    if isinstance(failure, (java("base.BadInputException"), jpype.JClass("java.lang.IllegalArgumentException"))):
        return ValueError(message)
    if isinstance(failure, jpype.JClass("java.lang.OutOfMemoryError")):
        return MemoryError(f"Java ran out of memory ({message}). Set LARIAT_HEAP, such as 8g, before the first fit.")
    if isinstance(failure, (java("base.ResourceException"), jpype.JClass("java.io.UncheckedIOException"))):
        return OSError(message)
    return RuntimeError(f"Lariat failed: {failure.stacktrace()}")


def _start() -> None:
    global _owner
    with _starting:
        if _owner is not None:
            return
        jars = [str(jar) for jar in class_path()]
        if jpype.isJVMStarted():
            for jar in jars:
                jpype.addClassPath(jar)
        else:
            jpype.startJVM(*_options(), jvmpath=_library(java_home()), classpath=jars, interrupt=False)
            jpype.JClass("jdk.internal.module.Modules").loadModule("jdk.incubator.vector")
        _load_blas()
        _owner = os.getpid()


def _library(home: Path) -> str:
    for name in ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll"):
        if (home / name).is_file():
            return str(home / name)
    return str(jpype.getDefaultJVMPath())


def _options() -> list[str]:
    """The user's own come last, and so win."""
    own = os.environ.get("LARIAT_JAVA_OPTS", "").split()
    options = [
        # Signals stay with Python.
        "-Xrs",
        # With --add-modules the Vector API would print a warning that no option turns off.
        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
        "--enable-native-access=ALL-UNNAMED",
        # As the launcher's. A heap that starts small moves as it grows, and keeps touching fresh memory.
        "-XX:MaxRAMPercentage=60",
        "-XX:InitialRAMPercentage=15",
    ]
    if not re.search(r"-XX:\+Use\w+GC", " ".join([*own, os.environ.get("JAVA_TOOL_OPTIONS", "")])):
        options.append("-XX:+UseParallelGC")
    pages = Path("/sys/kernel/mm/transparent_hugepage/enabled")
    if os.access(pages, os.R_OK) and "[never]" not in pages.read_text():
        options.append("-XX:+UseTransparentHugePages")
    if heap := os.environ.get("LARIAT_HEAP"):
        if not re.fullmatch(r"[1-9][0-9]*[mMgGtT]", heap):
            raise ValueError(f"LARIAT_HEAP is {heap!r}, but must be a size such as 768m or 8g.")
        options.append(f"-Xmx{heap}")
    return options + own


def _load_blas() -> None:
    """Lariat calls the system's BLAS from threads of its own. NumPy's copy has read the variable already."""
    name = "OPENBLAS_NUM_THREADS"
    before = os.environ.get(name)
    os.environ[name] = "1"
    try:
        java("base.blas.Kernels").describe()
    finally:
        if before is None:
            del os.environ[name]
        else:
            os.environ[name] = before
