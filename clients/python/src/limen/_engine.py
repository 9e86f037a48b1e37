"""The local engine: a Java process that starts on first use, stays warm, and ends with this one."""

from __future__ import annotations

import atexit
import os
import shlex
import shutil
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

import grpc

from limen._errors import LimenError

JAR = Path(__file__).parent / "java" / "limen-cli.jar"
NEEDS_JAVA = "Limen needs Java 17 or later; put it on PATH or set JAVA_HOME"
JAVA_FLAGS = [
    f"-XX:{flag}"
    for flag in ("+UseParallelGC", "MaxRAMPercentage=60", "MaxNewSize=256m", "-UsePerfData", "+DisplayVMOutputToStderr")
]
CHANNEL_OPTIONS = [("grpc.max_receive_message_length", -1), ("grpc.max_send_message_length", -1)]


@dataclass(frozen=True)
class Connection:
    """A channel, and the headers that each call on it needs."""

    address: str
    channel: grpc.Channel
    metadata: tuple[tuple[str, str], ...]


def find_java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=os.path.join(home, "bin") if home else None)


class _Engine:
    def __init__(self) -> None:
        java = find_java()
        if java is None:
            raise LimenError(f"{NEEDS_JAVA}, or give a gateway's address as `server`", "NO_JAVA")
        own = shlex.split(os.environ.get("JAVA_OPTS", ""))
        environment = dict(os.environ)
        if (os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG") or "C") in ("C", "POSIX"):
            # In the C locale Java would garble file names that are not ASCII.
            environment["LC_ALL"] = "C.UTF-8"
        self.owner = os.getpid()
        with tempfile.TemporaryFile() as log:
            # A session of its own keeps Ctrl-C from the engine, so that only the call is cancelled.
            self.process = subprocess.Popen(
                [java, "-Xlog:disable", *JAVA_FLAGS, *own, "-cp", str(JAR), "org.limen.cli.LocalEngine"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment,
                start_new_session=True,
            )
            try:
                with self.process.stdout or log as out:
                    greeting = out.readline().decode(errors="replace").split()
                if len(greeting) != 2:
                    log.seek(0)
                    said = log.read(600).decode(errors="replace").strip()
                    raise LimenError(f"The engine did not start. {NEEDS_JAVA}. Java said: {said}", "NO_JAVA")
            except BaseException:
                self.end()
                raise
        port, token = greeting
        address = f"127.0.0.1:{port}"
        channel = grpc.insecure_channel(address, [*CHANNEL_OPTIONS, ("grpc.enable_http_proxy", 0)])
        self.connection = Connection(address, channel, (("authorization", f"Bearer {token}"),))

    def end(self) -> None:
        if self.process.stdin is not None:
            self.process.stdin.close()
        self.process.terminate()
        self.process.wait()


_lock = threading.Lock()
_engine: _Engine | None = None


def local() -> Connection:
    """The running engine, or a new one if it has died, or belongs to the process that this one was forked from."""
    global _engine
    with _lock:
        if _engine is None or _engine.owner != os.getpid() or _engine.process.poll() is not None:
            _engine = _Engine()
        return _engine.connection


@atexit.register
def stop() -> None:
    """Ends the local engine, to free its memory. The next call starts another."""
    global _engine
    with _lock:
        if _engine is not None and _engine.owner == os.getpid():
            _engine.connection.channel.close()
            _engine.end()
        _engine = None
