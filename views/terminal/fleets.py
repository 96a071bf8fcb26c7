"""The fewest machines, and why no fewer will do."""

from collections.abc import Iterator

from ...formats.tables import time_text
from ...model import Rational, counted, decimal_text
from ...problems.scheduling.fleet import Fleet, duties_of
from ..blocks import Block, Table
from ..wording import names_text
from .answers import curve_blocks


def _length_text(length: Rational, clock: bool) -> str:
    if not (clock and length):
        return decimal_text(length)
    parts = (length // 3600, "h"), (length // 60 % 60, "min"), (length % 60, "s")
    return " ".join(f"{decimal_text(count)} {unit}" for count, unit in parts if count)


def fleet_blocks(fleet: Fleet, full: bool) -> Iterator[Block]:
    timetable, duties = duties_of(fleet)
    jobs, kind, empty = timetable.jobs, timetable.kind, fleet.empty_running
    blocks = f" The feed itself has {counted(fleet.blocks, 'block')}." if fleet.blocks else ""
    yield f"{counted(fleet.machines, 'machine')} can serve {counted(len(jobs), 'job')}.{blocks}"
    # A feed's names for its trips are long.
    most = max(2, 200 // (2 + max(len(job.name) for job in jobs)))

    def cells(machine: int) -> list[str]:
        chain = duties[machine]
        span = (time_text(time, kind) for time in (chain[0].start, chain[-1].end))
        names = names_text(fleet.chains[machine], full, most)
        running = [_length_text(sum(empty.runs[machine]), timetable.clock)] if empty else []
        return [str(machine + 1), *span, str(len(chain)), *running, names]

    header = ("machine", "starts", "ends", "jobs", *["empty"] * bool(empty), "in this order")
    yield Table(header, range(fleet.machines), cells)
    if fleet.machines > 1:
        yield ""
        yield f"No fewer will do. {fleet.reason.text}"
        yield f"  The jobs: {names_text(fleet.reason.jobs, full, 2 * most)}"
        if fleet.reason.before:
            yield f"  What they can follow: {names_text(fleet.reason.before, full, 2 * most)}"
    if empty:
        least, otherwise = (
            _length_text(t, timetable.clock) for t in (empty.least, empty.otherwise)
        )
        yield ""
        yield f"Empty running: {least}, the least for {counted(fleet.machines, 'machine')}."
        yield f"  The fleet found without --least-empty has {otherwise}."
        yield "  Only travel between jobs counts: no waiting, turnaround, set-up or depot run."
    if fleet.capacity is not None:
        yield ""
        yield "If each job takes from λ times its load up to its load, this capacity is needed."
        yield from curve_blocks(fleet.network, fleet.capacity, full=full)
