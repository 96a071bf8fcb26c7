"""Arc tables, TNTP, NetworkX and several terminals, and the ways between the formats."""

import csv
import json
from fractions import Fraction

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactflow
from exactflow.formats import WRITERS, Overrides, network_document, parse_network
from support import build, example, proved, public_file, strategies

ANY = st.one_of(
    strategies.general_networks(), strategies.monotone_networks(), strategies.dynamic_networks()
)
FORMULAS = ["=1+1", "+x", "-x", "@x", "'=x", 'a;=1,"b"', "# c", "from"]


def again(network, format):
    return parse_network(WRITERS[format](network), None, Overrides(names=True))


@given(ANY, st.sampled_from(["json", "csv", "tsv"]))
def test_tables_and_json_hold_every_network(network, format):
    assert network_document(again(network, format)) == network_document(network)


@given(ANY)
def test_a_networkx_graph_holds_every_network(network):
    back = exactflow.Network.from_networkx(network.to_networkx())
    assert network_document(back) == network_document(network)


@pytest.mark.parametrize("format", WRITERS)
def test_every_format_keeps_names_parallel_arcs_and_decimals(format):
    network = build(
        ("s", "Köln a", 0, "2.5"), ("s", "Köln a", 0, 1), ("Köln a", "t", 0, 9), name="x"
    )
    back = again(network, format)
    assert (list(back.arcs()), back.name) == (list(network.arcs()), "x")


@pytest.mark.parametrize("format", ["pbfs", "pseudoflow"])
def test_the_parametric_formats_keep_slopes_and_the_range(format):
    network = build(("s", "t", 0, "2 + 3λ"), lambda_range=(1, 4))
    assert network_document(again(network, format)) == network_document(network)


@pytest.mark.parametrize("format", ["dimacs", "tntp", "pbfs", "pseudoflow"])
@pytest.mark.parametrize(
    "network",
    [
        build(("s", "t", 1, 2)),
        build(("s", "t", 0, "1/3")),
        build(("s", "t", 0, "inf")),
        build(("s", "t", 0, 2), objective="min"),
        build(("s", "t", 0, [1, 2]), horizon=1),
        example("spm-polynomial"),
    ],
    ids=["lower", "third", "infinite", "minimum", "timetable", "polynomial"],
)
def test_a_conversion_that_would_lose_something_writes_nothing(run, tmp_path, network, format):
    exactflow.write(network, "n.json")
    assert "cannot hold" in run("convert", "n.json", "out", "--to", format, code=2).stderr
    assert not (tmp_path / "out").exists()


def test_no_name_in_a_csv_is_a_formula(run, tmp_path):
    network = build(
        *(("s", name, -1, "inf") for name in FORMULAS), *((n, "t", 0, 1) for n in FORMULAS)
    )
    exactflow.write(network, "n.csv")
    cells = {
        cell for row in csv.reader((tmp_path / "n.csv").read_text().splitlines()) for cell in row
    }
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-1"}
    assert list(exactflow.read("n.csv").arcs()) == list(network.arcs())


def value(run, content, *arguments):
    return json.loads(run("solve", "-", "--json", *arguments, stdin=content).stdout)["value"]


def test_an_arc_is_closed_at_a_time_that_has_no_row(run):
    content = "from,to,upper,transit,time\ns,a,3,1,0\ns,a,5,1,1\na,t,4,1,\n"
    assert value(run, content, "--source", "s", "--sink", "t", "--horizon", 9) == "7"  # 3 + 4


def test_several_sources_and_sinks_are_each_free_of_balance(run):
    content = "from,to,lower,upper\na,b,1,1\na,x,0,2\nb,y,0,3\ny,x,4,4\n"
    terminals = ["--source", "a", "--source", "b", "--sink", "x", "--sink", "y", "--objective"]
    assert [value(run, content, *terminals, way) for way in ("min", "max")] == ["0", "5"]


SPARSE = "p max {} 1\nn 1 s\nn 3 t\na 1 3 5\n"
NAMED = "".join(f'c exactflow node {at} "{name}"\n' for at, name in enumerate("sxt", 1))
LISTED = '{"objective": "max", "source": "s", "sink": "t", "nodes": {"x": {%s}}, "arcs": []}'


@pytest.mark.parametrize(
    ("content", "format", "lost"),
    [
        (SPARSE.format(3), "json", "2"),
        (SPARSE.format(3), "dimacs", None),  # The count of nodes still covers 2.
        (SPARSE.format(10**8), "dimacs", 10**8),
        (NAMED + SPARSE.format(3), "dimacs", "x"),
        (NAMED + "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 5\n", "json", None),
        (LISTED % "", "csv", "x"),
        (LISTED % "", "tntp", None),
        (LISTED % '"capacity": 1', "json", None),
        ("@nodes\nlabel\ns\nx\nt\n@arcs\ncap\ns t 1\n@attributes\nsource s\nsink t", "pbfs", "x"),
    ],
)
def test_a_note_tells_of_nodes_that_are_left_out(run, content, format, lost):
    said = run("convert", "-", "--to", format, stdin=content).stderr
    assert f'such as "{lost}", are left out' in said if lost else "left out" not in said


ROADS = "<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n" + "".join(
    f"{link} ;\n" for link in ("1 3 600 1 0", "3 2 600 1 0", "1 4 120 1 1.4", "4 2 120 1 2")
)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", 120),  # The zone 3 cannot be crossed.
        ("--horizon 10", 120 * 7),
        ("--horizon 10 --rounding nearest", 120 * 8),
        ("--horizon 10 --step 2 --rounding down --capacity-period 60", 4 * 10),
    ],
)
def test_roads_have_zones_rounding_and_units(run, arguments, expected):
    assert value(run, ROADS, "--source", 1, "--sink", 2, *arguments.split()) == str(expected)


@pytest.mark.parametrize(
    ("town", "sink", "horizon", "expected"),
    [
        ("SiouxFalls", 20, None, "28361.654118"),
        ("SiouxFalls", 20, 60, "924452.462839"),
        ("ChicagoSketch", 387, None, "3500"),
    ],
)
def test_public_roads(town, sink, horizon, expected):
    roads = exactflow.read(
        public_file(f"roads/{town}_net.tntp"), source=1, sink=sink, horizon=horizon
    )
    assert proved(roads).value() == Fraction(expected)


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_has_the_flow_that_networkx_finds(directed):
    graph = networkx.gnm_random_graph(12, 40, seed=1, directed=directed)
    networkx.set_edge_attributes(graph, {(u, v): 1 + u * v % 7 for u, v in graph.edges}, "capacity")
    network = exactflow.Network.from_networkx(graph, 0, 11)
    assert proved(network).value() == networkx.maximum_flow_value(graph, 0, 11)


def test_a_multigraph_keeps_each_edge_and_a_mistyped_attribute_is_refused():
    graph = networkx.MultiDiGraph([(0, 1, {"capacity": 2}), (0, 1, {"capacity": 0.1})])
    assert proved(exactflow.Network.from_networkx(graph, 0, 1)).value() == Fraction("2.1")
    graph.add_edge(0, 1, capacty=3)
    with pytest.raises(exactflow.InputError, match="capacty"):
        exactflow.Network.from_networkx(graph, 0, 1)
    with pytest.raises(exactflow.InputError, match="no edge has the attribute 7"):
        exactflow.Network.from_networkx(graph, 0, 1, upper=7)
