"""From a path or a bundled case's name to a network."""

import os
from collections.abc import Hashable

from ..formats import Overrides, decode, parse_network, read_bytes
from ..model import InputError, Network, Objective, printable, suggestion
from . import bundled


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    source: Hashable | None = None,
    sink: Hashable | None = None,
    objective: Objective | None = None,
    lambda_range: tuple[object, object] | None = None,
    horizon: int | None = None,
) -> Network:
    """Return the network in a file, or the bundled case of that name if there is no such file.

    The format is recognised from the content. The other arguments supply or override what the
    file says. Raises `InputError`, which names the file, the place and the cause.
    """
    terminals = (None if name is None else str(name) for name in (source, sink))
    overrides = Overrides(next(terminals), next(terminals), objective, lambda_range, horizon)
    try:
        return parse_network(decode(read_bytes(_locate(os.fspath(path)))), format, overrides)
    except InputError as error:
        raise error.within(printable(os.fspath(path))) from None


def _locate(name: str) -> str | os.PathLike[str]:
    if os.path.exists(name) and not os.path.isdir(name):
        return name
    cases = bundled()
    if name not in cases and not os.path.isdir(name):
        remedy = suggestion(name, cases) or " Check the path, or see `exactflow cases`."
        raise InputError(f"there is no such file or bundled case.{remedy}")
    return cases.get(name, name)
