import datetime
import itertools
import json
import random
import warnings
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
    assert "Wednesday 2025-03-12, the first of the busiest" in said(fleet)
    assert "Service day: Wednesday 2025-03-12, the first of the busiest. See --date." in fleet.notes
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
        ("stop_times", "24:40:00", "23:40:00", "ends before it starts"),
        ("stop_times", "8:30:00", "8:61:00", 'line 6, column "arrival_time"'),
        ("calendar", "20250314", "14.03.2025", "calendar.txt: line 2.* as a date"),
        ("calendar_dates", "12,1", "12,3", "Write 1 or 2"),
        ("calendar_dates", "fair,20250312,1", "fair,20250312,1\nfair,20250312,2", "both added"),
        ("calendar", "1,1,1,1,1", "1,1,x,1,1", 'line 2, column "wednesday"'),
        ("stop_times", "B,2\nearly", "B,two\nearly", 'line 4, column "stop_sequence"'),
        ("stop_times", ",,B,2", ",,,2", "line 6: .* has no stop_id"),
        ("frequencies", "11:30:00", "9:30:00", "ends before it starts"),
        ("frequencies", "1800", "0", "the headway is 0"),
        ("frequencies", "11:30:00,1800", "9999:00:00,1", "count of jobs is over the limit"),
        ("stops", "A,50", "A,500", "not on the globe"),
        ("trips", "week,early,1", "fair,late,1", "names two trips"),
    ],
)
def test_a_fault_of_the_day_names_the_file_and_the_line(feed, name, old, new, message):
    faulty = feed(**{name: FEED[f"{name}.txt"].replace(old, new)})
    with pytest.raises(exactflow.InputError, match=message):
        exactflow.schedule(faulty, date="2025-03-12")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("calendar_dates", "week,20250304,2", "week,20250304,2\nweek,20250304,1"),
        ("calendar_dates", "04,2", "04,3"),
        ("calendar_dates", "fair,20250312", "idle,soon"),
        ("calendar", "1,1,1,1,1", "1,x,1,1,1"),
        ("frequencies", "1800", "0"),
        ("stop_times", "0:45:00,0:45:00", ","),
        ("stop_times", "C,2", "C,second"),
        ("trips", "boat,fair,shuttle", "boat,fair,shuttle\nbus,fair,shuttle"),
    ],
)
def test_a_fault_of_another_day_is_named_and_passed_over(feed, name, old, new):
    faulty = feed(**{name: FEED[f"{name}.txt"].replace(old, new)})
    fleet = exactflow.schedule(faulty, date="2025-03-03")
    assert fleet.chains == [["early", "late"]]
    assert f"passed over. {name}.txt: line" in said(fleet)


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


CALENDAR = FEED["calendar.txt"].partition("\n")[0] + "\n"
STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
FREQUENCIES = "trip_id,start_time,end_time,headway_secs,exact_times\n"
TRANSFERS = "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type\n"
STATIONS = (
    "stop_id,stop_lat,stop_lon,location_type,parent_station\n"
    "A,50,8,0,\nP1,50,8.1,0,S\nP2,50,8.101,0,S\nS,50,8.1,1,\n"
)


def daily(courses, /, **changed):
    """The files of a feed whose trips run each day. A course is like "A 8:00 B 9:00"."""
    rows = [STOP_TIMES]
    for name, course in courses.items():
        words = course.split()
        for place, (stop, time) in enumerate(zip(words[::2], words[1::2], strict=True)):
            rows.append(f"{name},{time}:00,{time}:00,{stop},{place}")
    files = {
        "calendar": CALENDAR + "all,1,1,1,1,1,1,1,20250101,20251231",
        "trips": "trip_id,route_id,service_id\n" + "".join(f"{t},r,all\n" for t in courses),
        "stop_times": "\n".join(rows),
    }
    return {f"{name}.txt": content for name, content in (files | changed).items()}


@pytest.fixture
def saved(tmp_path):
    count = itertools.count()

    def save(files, *, zipped=False):
        path = tmp_path / f"feed{next(count)}"
        if zipped:
            with zipfile.ZipFile(path, "w") as archive:
                for name, content in files.items():
                    archive.writestr(name, content)
            return path
        for name, content in files.items():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_text(content)
        return path

    return save


@pytest.fixture
def fleet_of(saved):
    def solve(files, **options):
        usual = {"date": "2025-03-04", "travel": "instant"}
        return exactflow.schedule(saved(files), **usual | options)

    return solve


def said(fleet):
    return " ".join(sentence for _, sentence in fleet.reading.entries)


def spans(fleet):
    return sorted(row[2:4] for row in fleet._rows()[1:])


ONE = {"a": "A 8:00 B 9:00"}


def test_a_clean_feed_passes_strict(run, saved):
    files = daily(
        ONE,
        agency="agency_name,agency_timezone\nTown,Europe/Berlin",
        shapes="never read",
        routes="route_id,agency_id,route_short_name,route_type,route_color\nr,x,1,3,FF0000",
        trips="route_id,service_id,trip_id,trip_headsign,direction_id,block_id\nr,all,a,B,0,1",
        stops="stop_id,stop_name,stop_lat,stop_lon,parent_station\nA,a,50.123,8.125,\nB,b,50,8,",
        transfers=TRANSFERS + "A,B,,,2",
        frequencies="",
        feed_info="feed_publisher_name,feed_start_date,feed_end_date\nTown,20250101,",
    )
    litter = {"__MACOSX/._trips.txt": "", ".DS_Store": "", "locations.geojson": "{}"}
    for zipped in (False, True):
        run("schedule", saved(files | litter, zipped=zipped), "--date", "20250304", "--strict")
    assert "busiest" in run("schedule", saved(files), "--strict", code=2).stderr


@pytest.mark.parametrize(
    ("night", "day", "words", "matters"),
    [
        ("A 23:00 B 29:00", "2025-03-04", "1 trip of the day before, on the way until 05:00", True),
        ("A 23:00 B 05:00", "2025-03-04", "1 trip of the day before, on the way until 05:00", True),
        (
            "A 24:10 B 24:40",
            "2025-03-04",
            "until 00:40. This day's first trip leaves at 04:00",
            False,
        ),
        ("A 23:00 B 24:00", "2025-03-04", "", False),
        ("A 23:00 B 29:00", "2025-01-01", "", False),
    ],
)
def test_trips_of_the_day_before_are_named(fleet_of, night, day, words, matters):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fleet = fleet_of(daily({"night": night, "dawn": "A 4:00 B 6:00"}), date=day)
    assert fleet.machines == 1
    assert words in said(fleet) if words else not fleet.reading
    assert any("day before" in str(warning.message) for warning in caught) == matters


def test_runs_and_long_trips_of_earlier_days_are_named(fleet_of):
    files = daily(
        {"a": "A 8:00 B 9:00", "train": "A 20:00 B 58:00"},
        trips="trip_id,service_id\na,all\ntrain,once",
        calendar_dates="service_id,date,exception_type\nonce,20250302,1",
        frequencies=FREQUENCIES + "a,22:00:00,25:00:00,1800,1",
    )
    # The train, and the runs at 23:30, 24:00 and 24:30.
    assert "4 trips of the day before or earlier, on the way until 10:00" in said(fleet_of(files))


@pytest.mark.parametrize(
    ("course", "span", "words"),
    [
        ("A 23:30 B 0:20", ("23:30", "24:20"), "wraps"),
        ("A 22:00 B 00:00", ("22:00", "24:00"), "wraps"),
        ("A 19:00 B 08:00", ("19:00", "32:00"), "wraps"),
        ("A 23:50 B 00:10 C 24:20", ("23:50", "24:20"), "day before"),
        ("A 10:00 B 20:00 C 03:00 D 11:00", ("10:00", "35:00"), "wraps"),
        ("A 09:00 B 20:00 C 4:00 D 9:30", ("09:00", "33:30"), "wraps"),
        ("A 1:00 B 20:00 C 3:00", ("01:00", "03:00"), "Times go back"),
        ("A 14:00 B 00:00 C 14:30", ("14:00", "14:30"), ""),
        ("A 14:00 B 02:15 C 14:30", ("14:00", "14:30"), "Times go back"),
        ("A 9:50 B 9:55 C 10:05", ("09:50", "10:05"), ""),
        ("A 9:50", ("09:50", "09:50"), "one stop"),
    ],
)
def test_the_span_of_an_odd_trip(fleet_of, course, span, words):
    fleet = fleet_of(daily({"a": course}))
    assert spans(fleet) == [span]
    assert words in said(fleet) if words else not fleet.reading


def test_midnight_may_pass_at_the_first_stop(fleet_of):
    rows = f"{STOP_TIMES}\na,23:58:00,00:02:00,A,1\na,00:40:00,00:40:00,B,2"
    assert spans(fleet_of(daily(ONE, stop_times=rows))) == [("24:02", "24:40")]


def test_a_departure_before_the_arrival_at_the_first_stop_is_named(fleet_of):
    rows = f"{STOP_TIMES}\na,08:00:00,00:00:00,A,1\na,09:00:00,09:00:00,B,2"
    assert "Times go back" in said(fleet_of(daily(ONE, stop_times=rows)))


def test_the_rows_of_an_unlisted_trip_may_stand_apart(fleet_of):
    rows = f"{STOP_TIMES}\nb,1:00:00,,X,1\na,,8:00:00,A,1\nb,2:00:00,,Y,2\na,9:00:00,,B,2"
    fleet = fleet_of(daily(ONE, stop_times=rows))
    assert spans(fleet) == [("08:00", "09:00")]
    assert "2 rows of trips that trips.txt does not list (the first is line 2)" in said(fleet)


def test_stops_with_one_sequence_go_by_their_times(fleet_of):
    rows = f"{STOP_TIMES}\na,8:00:00,8:00:00,A,1\nb,1:00:00,,X,1\na,9:00:00,9:00:00,C,2\n"
    fleet = fleet_of(daily(ONE, stop_times=rows + "a,8:30:00,8:30:00,B,2"))
    assert fleet._rows()[1] == (1, "a", "08:00", "09:00", "A", "C")
    assert "same stop_sequence" in said(fleet)
    assert "1 row of trips that trips.txt does not list (line 3)" in said(fleet)


@pytest.mark.parametrize(
    ("periods", "starts", "words"),
    [
        (["8:00:00,9:00:00,1800,1", "9:00:00,9:10:00,900,1"], "08:00 08:30 09:00", ""),
        (["8:00:00,9:00:00,1800,"], "08:00 08:30", "exactly on its headway"),
        (["23:00:00,00:30:00,1800,1"], "23:00 23:30 24:00", "wraps"),
        (["6:00:00,1:00:00,32400,1"], "06:00 15:00 24:00", "wraps"),
        (["23:00:00,0:30:00,3600,1", "0:30:00,1:00:00,3600,1"], "23:00 24:00 24:30", "wraps"),
        (["8:00:00,9:00:00,1800,1", "8:30:00,9:00:00,1200,1"], "08:00 08:30 08:50", "overlap"),
        (["8:00:00,8:01:00,600,1", "9:00:00,9:00:00,600,1"], "08:00", "has no run"),
    ],
)
def test_the_runs_of_a_trip_that_repeats(fleet_of, periods, starts, words):
    fleet = fleet_of(daily(ONE, frequencies=FREQUENCIES + "".join(f"a,{p}\n" for p in periods)))
    assert [start for start, _ in spans(fleet)] == starts.split()
    assert words in said(fleet) if words else not fleet.reading
    assert any("exactly on its headway" in note for note in fleet.notes)


@pytest.mark.parametrize(
    ("blocks", "repeats", "count", "words"),
    [
        (("1", "2"), True, None, "blocks are not counted"),
        (("", "2"), True, 1, "blocks leave out 4 trips"),
        (("1", "1"), False, 1, "overlap in time"),
    ],
)
def test_blocks_that_are_no_vehicles(fleet_of, blocks, repeats, count, words):
    files = daily(
        ONE | {"b": "A 8:30 B 9:30"},
        trips="trip_id,service_id,block_id\na,all,{}\nb,all,{}".format(*blocks),
        frequencies=FREQUENCIES + "a,8:00:00,9:00:00,900,1" * repeats,
    )
    fleet = fleet_of(files)
    assert fleet.blocks == count
    assert words in said(fleet)


TURN = {"in": "A 8:00 P1 9:00", "out": "P2 9:00 A 10:00"}


@pytest.mark.parametrize(
    ("travel", "machines"),
    [("same-stop", 1), (None, 1), (5, 1), ({("A", "S"): 9}, 1), ({("P1", "P2"): 1}, 2)],
)
def test_the_platforms_of_a_station_are_one_place(fleet_of, travel, machines):
    fleet = fleet_of(daily(TURN, stops=STATIONS), travel=travel)
    assert fleet.machines == machines
    assert 'parent station count as one place: "S"' in said(fleet)
    assert fleet._rows()[1][-1] == "P1"


@pytest.mark.parametrize(("minutes", "machines"), [(10, 1), (11, 2)])
def test_a_travel_table_may_name_a_station(fleet_of, minutes, machines):
    files = daily({"in": "A 8:00 P1 9:00", "again": "A 9:10 P2 10:00"}, stops=STATIONS)
    assert fleet_of(files, travel={("S", "A"): minutes}).machines == machines


def test_a_station_with_no_row_joins_nothing(fleet_of):
    stops = "stop_id,parent_station\nA,NULL\nP1,NULL\nP2,NULL"
    fleet = fleet_of(daily(TURN, stops=stops), travel="same-stop")
    assert fleet.machines == 2
    assert '"NULL"' in said(fleet)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("A,50,8", "A,,", 'same-stop, since there are no coordinates for "A"'),
        ("A,50,8", "A,0,0.0", '0, 0 are taken as written, in the Atlantic: "A"'),
        ("P1,50,8.1", "P1,,", 'lies where its station does: "P1"'),
    ],
)
def test_doubtful_coordinates_are_named(fleet_of, old, new, words):
    assert words in said(fleet_of(daily(TURN, stops=STATIONS.replace(old, new)), travel=None))


@pytest.mark.parametrize("rows", ["A,50.120,8.125\nB,50,8.250", 'A,"50,12",8\nB,50,"8,25"'])
def test_coordinates_have_no_thousands(fleet_of, rows):
    # A and B are about 20 km apart, which takes under an hour at 25 km/h.
    files = daily(ONE | {"b": "A 10:00 B 11:00"}, stops=f"stop_id,stop_lat,stop_lon\n{rows}")
    fleet = fleet_of(files, travel=None)
    assert (fleet.machines, said(fleet)) == (1, "")


@pytest.mark.parametrize("kind", ["4", "5", "4.0"])
def test_linked_trips_stay_on_one_machine(fleet_of, kind):
    courses = {"a": "A 8:00 B 9:00", "between": "B 9:10 B 9:20", "c": "C 9:30 A 10:00"}
    fleet = fleet_of(daily(courses, transfers=f"{TRANSFERS},,a,c,{kind}"))
    assert fleet.chains == [["a", "c"], ["between"]]
    assert fleet.reason.jobs == ("a", "between")
    del courses["between"]
    files = daily(courses, transfers=f"{TRANSFERS},,a,c,{kind}")
    assert fleet_of(files, travel="same-stop", turnaround=45).chains == [["a", "c"]]


@pytest.mark.parametrize("links", [["a,b", "a,c"], ["b,a"], ["a,ghost"], ["y,z", "z,y"]])
def test_links_that_one_machine_cannot_keep_are_named(fleet_of, links):
    courses = ONE | {"b": "B 9:00 C 10:00", "c": "B 9:00 D 10:00"}
    courses |= {"y": "A 7:00 A 7:00", "z": "A 7:00 A 7:00"}
    fleet = fleet_of(daily(courses, transfers=TRANSFERS + "".join(f",,{p},4\n" for p in links)))
    assert fleet.machines == 2
    assert f"Left out: {len(links)} link" in said(fleet)


@pytest.mark.parametrize(
    ("days", "leaves", "named"),
    [("45", "0:05", True), ("34", "0:05", True), ("46", "0:05", False), ("45", "23:55", False)],
)
def test_a_link_from_one_service_day_into_the_next_is_named(fleet_of, days, leaves, named):
    files = daily(
        {"a": "A 23:00 B 23:50", "b": f"B {leaves} C 23:59"},
        trips="trip_id,service_id\na,x\nb,y",
        calendar_dates="service_id,date,exception_type\nx,2025030{},1\ny,2025030{},1".format(*days),
        transfers=f"{TRANSFERS},,a,b,4",
    )
    words = said(fleet_of(files))
    assert '"a" to "b"' in words if named else not words


def test_a_transfer_between_trips_of_no_known_type_is_named(fleet_of):
    files = daily(ONE | {"b": "B 9:00 C 10:00"}, transfers=f"{TRANSFERS},,a,b,\n,,a,b,in-seat")
    assert "1 row of transfers.txt with no known transfer_type (line 3)" in said(fleet_of(files))


def test_links_and_set_ups_against_every_assignment(fleet_of):
    draw = random.Random(4)
    for _ in range(25):
        starts = sorted(draw.sample(range(1, 20), 5))
        ends = [start + draw.randint(1, 3) for start in starts]
        pairs = [(a, b) for a in range(5) for b in range(5) if ends[a] <= starts[b]]
        links = {}
        for a, b in draw.sample(pairs, min(2, len(pairs))):
            if a not in links and b not in links.values():
                links[a] = b
        barred = set(draw.sample(pairs, len(pairs) // 2))

        def allowed(chain, links=links, free=frozenset(pairs) - barred):
            steps = set(itertools.pairwise(chain))
            kept = all(link in steps for link in links.items() if set(link) & set(chain))
            return kept and steps <= free | set(links.items())

        fewest = min(
            len(set(machines))
            for machines in itertools.product(*(range(job + 1) for job in range(5)))
            if all(allowed([j for j in range(5) if machines[j] == m]) for m in set(machines))
        )
        files = daily(
            {str(job): f"A {starts[job]}:00 A {ends[job]}:00" for job in range(5)},
            transfers=TRANSFERS + "".join(f",,{a},{b},4\n" for a, b in links.items()),
        )
        setups = {(str(a), str(b)): "never" for a, b in barred} or None
        fleet = fleet_of(files, setups=setups)
        assert fleet.machines == fewest
        assert all(allowed([*map(int, chain)]) for chain in fleet.chains)


FLEX = (
    f"{STOP_TIMES},location_id,location_group_id,start_pickup_drop_off_window,"
    "end_pickup_drop_off_window\n"
)


@pytest.mark.parametrize("place", [",{},zone,", ",{},,group", "A,{},,"])
def test_trips_on_demand_are_left_out(fleet_of, place):
    call = "".join(f"call,,,{place.format(at)},8:00:00,18:00:00\n" for at in (1, 2))
    deviating = "a,8:00:00,8:00:00,A,1\na,,,,2,zone,,8:00:00,9:00:00\na,9:00:00,9:00:00,B,3\n"
    fleet = fleet_of(daily(ONE | {"call": ""}, stop_times=FLEX + call + deviating))
    assert fleet.chains == [["a"]]
    assert said(fleet) == 'Left out: 1 trip on demand (GTFS-Flex), with no fixed times: "call".'
    with pytest.raises(exactflow.InputError, match="on demand"):
        fleet_of(daily({"call": ""}, stop_times=FLEX + call), date=None)


@pytest.mark.parametrize("name", ["#", "#7", "NULL", "NA", "None"])
def test_any_text_is_an_id(fleet_of, name):
    files = daily(
        {name: f"{name} 8:00 B 9:00", "b": "A 8:30 B 9:30"},
        trips=f"trip_id,route_id,service_id\n{name},{name},{name}\nb,{name},{name}",
        routes=f"route_id,route_type\n{name},3",
        calendar=f"{CALENDAR}{name},1,1,1,1,1,1,1,20250101,20251231",
    )
    fleet = fleet_of(files, travel="same-stop", route_types=[3])
    assert (fleet.chains, bool(fleet.reading)) == ([[name], ["b"]], False)


def test_route_types_and_agencies(fleet_of):
    files = daily(
        dict.fromkeys("abcd", "A 8:00 B 9:00"),
        trips="trip_id,route_id,service_id\na,bus,all\nb,express,all\nc,tram,all\nd,lost,all",
        routes="route_id,route_type,agency_id\nbus,3,x\nexpress,702,x\ntram,900,y",
    )
    buses, every = fleet_of(files, route_types=[3]), fleet_of(files)
    assert buses.chains == [["a"], ["b"]]
    assert "of its kind too: 702" in said(buses)
    assert 'no one route_type: "d"' in said(buses)
    assert fleet_of(files, route_types=[702]).chains == [["b"]]
    assert 'the agencies "x", "y"' in said(every)
    assert "the route types 3, 702, 900" in said(every)


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"notes": ""}, 'not used: "notes.txt"'),
        ({"frequency": FREQUENCIES}, 'not used: "frequency.txt"'),
        ({"routes": "route_id,depot\nr,north"}, '"depot" in routes.txt'),
        ({"trips": "trip_id,service_id,state\na,all,cancelled\nb,all,"}, 'marked "cancelled"'),
        ({"trips": "trip_id,service_id\na,all\nb,all"}, '1 trip with no stops: "b"'),
        ({"trips": "trip_id,service_id\na,all\nb,never"}, "services that no calendar lists"),
        ({"trips": "trip_id,service_id\na,all\na,all"}, "1 repeated row (line 3)"),
        ({"trips": "trip_id,service_id\na,all\n,all"}, "1 row with no trip_id"),
        ({"frequencies": FREQUENCIES + "b,8:00:00,9:00:00,60"}, "trips.txt does not list"),
        ({"transfers": TRANSFERS + ",,a,a,4,extra"}, "cannot be read is not used. transfers.txt"),
        ({"feed_info": "feed_end_date\n20250303"}, "outside feed_info.txt's dates"),
    ],
)
def test_what_plays_no_part_is_named(fleet_of, changed, words):
    fleet = fleet_of(daily(ONE, **changed))
    assert fleet.chains == [["a"]]
    assert words in said(fleet)


def test_options_for_tables_are_used_or_named(fleet_of):
    assert "without --column, --delimiter" in said(
        fleet_of(daily(ONE), columns={"id": "x"}, delimiter=";")
    )
    odd = {name: content.replace(",", "~") for name, content in daily(ONE).items()}
    assert not fleet_of(odd, delimiter="~").reading


@pytest.mark.parametrize("zipped", [False, True])
def test_where_the_feed_lies(saved, zipped):
    def inside(folder, courses):
        return {folder + name: content for name, content in daily(courses).items()}

    def solved(files):
        return exactflow.schedule(saved(files, zipped=zipped), date="2025-03-04")

    other = {"b": "A 8:00 B 9:00"}
    fleet = solved(inside("town/", ONE) | inside("__MACOSX/town/", other))
    assert (fleet.chains, said(fleet)) == (
        [["a"]],
        'The feed is taken from the folder "town" inside.',
    )
    fleet = solved(inside("", ONE) | inside("old/", other) | {"trips.csv": "machine,job"})
    assert fleet.chains == [["a"]]
    assert '"old/' in said(fleet)
    with pytest.raises(exactflow.InputError, match='more than one feed: "bus", "rail"'):
        solved(inside("bus/", ONE) | inside("rail/", other))
    with pytest.raises(exactflow.InputError, match=r'in "bus\.zip", give that archive'):
        solved({"bus.zip": ""})


def test_no_file_of_a_feed_in_a_folder_is_written_over(run, saved):
    path = saved({f"town/{name}": text for name, text in daily(ONE, shapes="kept").items()})
    run("schedule", path, "-o", path / "town/shapes.txt", code=2)
    assert (path / "town/shapes.txt").read_text() == "kept"


def test_calendars_against_a_walk_through_the_days(fleet_of):
    draw = random.Random(11)
    days = [datetime.date(2025, 3, 1) + datetime.timedelta(n) for n in range(30)]
    for _ in range(40):
        running, periods, exceptions = {"a": set(), "b": set()}, CALENDAR, ""
        for service in draw.choices("ab", k=4):
            (first, last), on = draw.choices(days, k=2), draw.choices("01", k=7)
            periods += f"{service},{','.join(on)},{first:%Y%m%d},{last:%Y%m%d}\n"
            running[service] |= {d for d in days if first <= d <= last and on[d.weekday()] == "1"}
        changes = draw.sample([*itertools.product("ab", days)], 12)
        for (service, day), kind in zip(changes, "1" * 3 + "2" * 9, strict=True):
            exceptions += f"{service},{day:%Y%m%d},{kind}\n"
            (running[service].add if kind == "1" else running[service].discard)(day)
        files = daily(
            {"a1": "A 8:00 B 9:00", "a2": "A 8:00 B 9:00", "b1": "A 8:00 B 60:00"},
            trips="trip_id,service_id\na1,a\na2,a\nb1,b",
            calendar=periods,
            calendar_dates="service_id,date,exception_type\n" + exceptions,
        )
        counts = {day: 2 * (day in running["a"]) + (day in running["b"]) for day in days}
        busiest, fleet = max(days, key=counts.get), fleet_of(files, date=None)
        assert (fleet.date, fleet.machines) == (busiest, counts[busiest])
        on_the_way = any(0 < (busiest - day).days <= 2 for day in running["b"])
        assert ("day before" in said(fleet)) == on_the_way


def test_a_calendar_may_span_all_dates(fleet_of):
    files = daily(
        {"a": "A 8:00 B 9999:00"}, calendar=CALENDAR + "all,0,0,0,0,1,0,0,00010101,99991231"
    )
    assert str(fleet_of(files, date=None).date) == "0001-01-05"
    assert "day before" in said(fleet_of(files, date="9999-12-31"))


def test_a_first_row_with_an_empty_cell_is_no_row_of_units(fleet_of):
    fleet = fleet_of(daily(ONE, trips="block_id,service_id,trip_id\n,all,a"))
    assert (fleet.chains, bool(fleet.reading)) == ([["a"]], False)
