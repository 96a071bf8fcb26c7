"""What a page says about where it came from."""

import hashlib
import shlex

import click

ARGUMENTS = "exactflow.arguments"


def command_line() -> str:
    return shlex.join(["exactflow", *click.get_current_context().meta[ARGUMENTS]])


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
