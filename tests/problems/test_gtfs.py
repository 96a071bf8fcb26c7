import json
import zipfile

import pytest

import exactflow
from support import public_file

# 2025-03-03 is a Monday.
FEED = {
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nweek,1,1,1,1,1,0,0,20250303,20250314\n",
    "calendar_dates.txt": "service_id,date,exception_type\nweek,20250304,2\nfair,20250312,1\n",
    "routes.txt": "route_id,route_type\nbus,3\nboat,4\n",
    "trips.txt": "route_id,service_id,trip_id,block_id\nbus,week,late,1\nbus,week,early,1\n"
    "boat,fair,shuttle\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "late,24:40:00,24:45:00,A,10\nlate,,,C,9\nlate,23:45:00,23:50:00,B,2\n"
    "early,,8:00:00,A,1\nearly,8:30:00,,B,2\n"
    "shuttle,0:00:00,0:00:00,C,1\nshuttle,0:45:00,0:45:00,C,2\n",
    "frequencies.txt": "trip_id,start_time,end_time,headway_secs\nshuttle,10:00:00,11:30:00,1800\n",
    "stops.txt": "stop_id,stop_lat,stop_lon\nA,50,8\nB,50,8.01\nC,50.01,8\n",
}


@pytest.fixture(params=["folder", "zip"])
def feed(request, tmp_path):
    def make(**changed):
        files = FEED | {f"{name}.txt": content for name, content in changed.items()}
        files = {name: content for name, content in files.items() if content is not None}
        if request.param == "folder":
            for name, content in files.items():
                (tmp_path / name).write_text(content)
            return tmp_path
        with zipfile.ZipFile(tmp_path / "feed.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(f"inner/{name}", "\ufeff" + content.replace("\n", "\r\n"))
        return tmp_path / "feed.zip"

    return make


def test_a_trip_runs_from_its_first_departure_to_its_last_arrival(feed):
    fleet = exactflow.schedule(feed(), date="2025-03-14", travel="same-stop")
    assert fleet._rows()[1:] == [
        (1, "early", "08:00", "08:30", "A", "B"), (1, "late", "23:50", "24:40", "B", "A"),
    ]  # fmt: skip
    assert fleet.blocks == 1


def test_the_busiest_day_is_taken_and_a_frequency_stops_before_its_end(feed):
    fleet = exactflow.schedule(feed())
    assert "Wednesday 2025-03-12, the first of the busiest" in fleet.notes[0]
    assert "25 km/h" in " ".join(fleet.notes)
    runs = sorted(job for chain in fleet.chains for job in chain if "@" in job)
    assert runs == ["shuttle@10:00:00", "shuttle@10:30:00", "shuttle@11:00:00"]
    assert fleet.machines == 2  # Each run takes 45 minutes.


@pytest.mark.parametrize("day", ["2025-03-04", "2025-03-08", "2025-03-17", "2025-02-28"])
def test_a_day_with_no_service_is_not_a_fleet_of_none(feed, day):
    with pytest.raises(exactflow.InputError, match=f"no trip runs on .*{day}.*such as 2025-03-12"):
        exactflow.schedule(feed(), date=day)


def test_either_calendar_file_is_enough(feed):
    assert str(exactflow.schedule(feed(calendar=None, frequencies="")).date) == "2025-03-12"


def test_the_week_after_an_exception_may_be_the_busiest(feed):
    mondays = FEED["calendar.txt"].replace("1,1,1,1,1", "1,0,0,0,0")
    off = "service_id,date,exception_type\nweek,20250303,2\n"
    assert str(exactflow.schedule(feed(calendar=mondays, calendar_dates=off)).date) == "2025-03-10"


def test_route_types_choose_the_trips(feed):
    assert exactflow.schedule(feed(), route_types=[3]).chains == [["early", "late"]]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("stop_times", "early,8:30:00", "early,", "stop_times.txt: line 6: .* has no time"),
        ("stop_times", "24:40:00", "0:40:00", "ends before it starts"),
        ("stop_times", "8:30:00", "8:61:00", 'line 6, column "arrival_time"'),
        ("calendar", "20250314", "14.03.2025", "calendar.txt: line 2.* as a date"),
        ("calendar_dates", "04,2", "04,3", "Write 1 or 2"),
        ("frequencies", "1800", "0", "the headway is 0"),
        ("frequencies", "11:30:00,1800", "9999:00:00,1", "count of jobs is over the limit"),
        ("stops", "A,50", "A,500", "not on the globe"),
        ("trips", "week,early,1", "fair,late,1", "names two trips"),
    ],
)
def test_a_faulty_feed_names_the_file_and_the_line(feed, name, old, new, message):
    with pytest.raises(exactflow.InputError, match=message):
        exactflow.schedule(feed(**{name: FEED[f"{name}.txt"].replace(old, new)}))


def test_a_damaged_archive_is_bad_input(tmp_path):
    (tmp_path / "feed.zip").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(exactflow.InputError, match="damaged"):
        exactflow.schedule(tmp_path / "feed.zip")


@pytest.mark.parametrize(
    ("name", "day", "travel", "trips", "machines", "blocks"),
    [
        ("alhambra", "2024-01-09", "instant", 101, 6, 7),
        ("alhambra", "2024-01-09", "same-stop", 101, 9, 7),
        ("cairns", "2014-06-03", "instant", 622, 39, None),
        ("cairns", "2014-06-03", "same-stop", 622, 464, None),
    ],
)
def test_public_feeds(run, name, day, travel, trips, machines, blocks):
    path = public_file(f"gtfs/{name}.zip")
    found = json.loads(run("schedule", path, "--date", day, "--travel", travel, "--json").stdout)
    assert (found["machines"], found["blocks"]) == (machines, blocks)
    assert sum(map(len, found["chains"])) == trips
