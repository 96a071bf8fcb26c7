"""A solver under test, as something to ask about a network."""

import pickle
import re
import shlex
import sys
import tempfile
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import Protocol

from ....model import InputError, Network, printable
from ...crosscheck.faults import Fault
from ...crosscheck.functions import EXCERPT, Heard
from ..networks.scope import Scope
from .child import ERROR, MOST_OUTPUT, OUT, REPLY, Child
from .outputs import Output, Reader

_SECONDS_TO_IMPORT = 120
_MARK = re.compile(r"\{(out)?\}")


class Subject(Protocol):
    """It starts when it is first asked. A copy shares no file and no process with it."""

    def ask(self, network: Network, seconds: float) -> Heard: ...

    def close(self) -> None: ...


def _split_command(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"--command: {error}. Close the quotation.") from None
    if not words:
        raise InputError("--command is empty. Give a program, as in './solver {}'.")
    if {"|", "<", ">", "&&", ";"} & set(words):
        raise InputError("--command runs without a shell. Put pipes and redirections in a script.")
    return words


class Program:
    """It gets the network in a file that stands for {}, or else on standard input."""

    def __init__(self, command: str, scope: Scope, read: Reader) -> None:
        self.command, self.words = command, _split_command(command)
        self._scope, self._read = scope, read

    def __reduce__(self) -> tuple[object, ...]:
        return Program, (self.command, self._scope, self._read)

    @cached_property
    def _folder(self) -> tempfile.TemporaryDirectory[str]:
        return tempfile.TemporaryDirectory(prefix="exactflow-")

    def takes(self, mark: str) -> bool:
        return any(mark in word for word in self.words)

    def ask(self, network: Network, seconds: float) -> Heard:
        folder, content = Path(self._folder.name), self._scope.written(network).encode()
        given, reply = folder / f"network.{self._scope.ending}", folder / "reply.txt"
        words = [_MARK.sub(lambda mark: str(reply if mark[1] else given), w) for w in self.words]
        if self.takes("{}"):
            given.write_bytes(content)
            content = b""
        if self.takes("{out}"):  # Or a program that fails would seem to repeat its last reply.
            reply.unlink(missing_ok=True)
        with closing(Child(words)) as child:
            if not child.talk(content, seconds):
                return _timed_out(child, seconds)
            file = _start_of(reply) if self.takes("{out}") else None
            return self._understood(child, file, network)

    def close(self) -> None:
        self._folder.cleanup()

    def _understood(self, child: Child, file: str | None, network: Network) -> Heard:
        """Judge by what it says, since real solvers exit with 0 on errors and 1 on success."""
        code, output = child.exit_code or 0, Output(file, child.text(OUT), child.text(ERROR))
        excerpt = (file or "")[:EXCERPT] + _excerpt(child)
        try:
            if len(child.heard[OUT] if file is None else file) > MOST_OUTPUT:
                raise InputError(f"it is longer than {MOST_OUTPUT // 2**20} MB.")
            reply = self._read(output, network)
        except InputError as error:
            if code < 0 or (not output.reply.strip() and (code or output.error)):
                return Heard(Fault("crash", f"It {child.ending()}."), excerpt)
            what = "Its output" if file is None else "What it writes to {out}"
            return Heard(Fault("unreadable", f"{what} cannot be read: {error}"), excerpt)
        return Heard(reply, excerpt, f"It {child.ending()}." if code < 0 else "")


class Worker:
    """A Python function in a process of its own, which is started again after a crash or a hang."""

    def __init__(self, target: str) -> None:
        self.target = target
        self._child: Child | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return Worker, (self.target,)

    def ask(self, network: Network, seconds: float) -> Heard:
        child = self._child or self._started()
        try:
            in_time = child.talk(pickle.dumps(network), seconds)
        except BaseException:
            self.close()
            raise
        if child.has_reply:
            heard: Heard = pickle.loads(child.heard[REPLY][8:])
            return heard
        with closing(self):
            if len(child.heard[REPLY]) > MOST_OUTPUT:
                return Heard(Fault("unreadable", "What it returns is far too large."))
            if not in_time:
                return _timed_out(child, seconds)
            return Heard(Fault("crash", f"The interpreter {child.ending()}."), _excerpt(child))

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def _started(self) -> Child:
        start = "from exactflow.verify.hunt.solvers.worker import serve; serve()"
        # -P keeps the user's folder off the path until exactflow is loaded.
        command = [sys.executable, "-P", "-c", start, self.target]
        self._child = child = Child(command, replies=True)
        in_time = child.talk(b"", _SECONDS_TO_IMPORT)
        if child.has_reply:
            problem = pickle.loads(child.heard[REPLY][8:])
        else:
            problem = f"the interpreter {child.ending() if in_time else 'hangs'} on importing it."
        if problem:
            self.close()
            raise InputError(f"{printable(self.target)}: {problem}")
        return child


def _start_of(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.read(MOST_OUTPUT + 1)


def _timed_out(child: Child, seconds: float) -> Heard:
    return Heard(Fault("timeout", f"It gives no answer within {seconds:g} s."), _excerpt(child))


def _excerpt(child: Child) -> str:
    return child.text(OUT)[:EXCERPT] + child.text(ERROR)[-EXCERPT:]
