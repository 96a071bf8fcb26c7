"""`exactflow schedule`."""

from typing import Any

import click

from ..problems.scheduling.fleet import schedule as find
from ..views.terminal.fleets import fleet_blocks
from .jobs import result_options, run_job
from .options import plot_option


@click.command(short_help="Find the fewest machines or vehicles for a timetable.")
@click.argument("path", metavar="FILE")
@click.option("--date", metavar="YYYY-MM-DD", help="The day. Default for GTFS: the busiest.")
@click.option(
    "--travel",
    metavar="same-stop|instant|KMH|FILE",
    help="How a machine gets to its next job. Default: 25 km/h with coordinates, else same-stop.",
)
@click.option(
    "--turnaround", metavar="TIME", default="0", help="The least pause: minutes, or 90s or 1:30."
)
@click.option("--setups", metavar="FILE", help="Set-up times between jobs: from, to, time.")
@click.option("--places", metavar="FILE", help="Coordinates for a speed: place, lat, lon.")
@click.option(
    "--route-type",
    "route_types",
    metavar="N",
    type=int,
    multiple=True,
    help="GTFS: take only routes of this type, such as 3 for buses. Repeatable.",
)
@click.option(
    "--least-empty", is_flag=True, help="Of the least fleets, take one that travels least empty."
)
@click.option("--parametric", is_flag=True, help="Find the capacity for loads scaled by λ too.")
@click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="How to read 03/04/2025.")
@plot_option
@result_options
def schedule(path: str, **given: Any) -> None:
    """Serve jobs with fixed start and end times on the fewest machines, and say why no fewer do.

    FILE is a table with the columns id, start, end and perhaps from and to, or a GTFS feed as a
    zip archive or a folder.

    \b
    Examples:
      exactflow schedule ferries --turnaround 10
      exactflow schedule feed.zip --date 2025-03-31 --travel 20 -o vehicles.csv
      exactflow schedule feed.zip --least-empty
    """
    run_job(find, fleet_blocks, path, given)
