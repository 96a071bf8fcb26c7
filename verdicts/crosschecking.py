"""From files to what every method says of each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from ..cases import bundled
from ..formats import label, network_at, note_digest
from ..model import Network, accounting, columns_of, within
from ..solvers import check_name
from ..verify.crosscheck.comparison import Crosscheck, crosscheck
from ..verify.crosscheck.parallel import HERE, Workers
from . import Progress

_SHARED_FROM = 5000  # In arcs × times.


class Compared(NamedTuple):
    """`digests` has the SHA-256 of each file that was read, by its name."""

    path: str
    digests: dict[str, str]
    network: Network
    judged: Crosscheck

    @property
    def disagrees(self) -> bool:
        return any(result.verdict == "disagrees" for result in self.judged.results.values())

    def to_dict(self) -> dict[str, Any]:
        reading = {"reading": self.network.reading} if self.network.reading else {}
        return {"network": self.path, **self.judged.to_dict(), **reading}


def crosscheck_files(
    paths: Sequence[str],
    reading: Mapping[str, Any],
    settings: Mapping[str, Any],
    progress: Progress,
    *,
    cases: bool = False,
    workers: Workers = HERE,
) -> Iterator[Compared]:
    """Yield each result as it is ready. `settings` has the keywords of `crosscheck`."""
    for name in set(settings.get("algorithms", ())) - {"all"}:
        check_name(name)
    files = [(path, path) for path in paths] + [(n, str(f)) for n, f in bundled().items() if cases]
    networks, digests = [], list[dict[str, str]]()
    for path, file in files:  # All are read first, so that a bad file costs no waiting.
        with progress(label(path)) as step, accounting(label(path) * (len(files) > 1)):
            step("reading")
            digests.append({})
            networks.append(network_at(file, witness=partial(note_digest, digests[-1]), **reading))
    run: Callable[..., Crosscheck] = partial(crosscheck, **settings)
    # Many small networks go to the workers whole. Otherwise each is shared among them in its turn.
    small = all(columns_of(network).departures < _SHARED_FROM for network in networks)
    whole = len(networks) > 1 and small and workers != HERE
    with closing(workers.map(run, networks)) as elsewhere:
        for (path, _), digest, network in zip(files, digests, networks, strict=True):
            with progress(label(path)) as step, within(label(path)):
                step("waiting for a worker")
                judged = next(elsewhere) if whole else run(network, progress=step, **vars(workers))
            yield Compared(path, digest, network, judged)
