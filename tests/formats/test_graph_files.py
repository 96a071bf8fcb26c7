"""LGF, GraphML, GML, node-link JSON and Matrix Market, as other programs and people write them."""

# ruff: noqa: E501

import json
import random
import re
import shutil
import subprocess
from fractions import Fraction

import networkx as nx
import pytest

import exactflow
from exactflow.formats import network_document
from support import proved
from support.costs import KINDS, drawn
from support.graph_files import SAMPLES

WRITTEN = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "edges": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges"), default=str),
    "links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), default=str),
}
ST = {"source": "s", "sink": "t"}
NUMBERED = {"source": 1, "sink": 2}
needs_lemon = pytest.mark.skipif(not shutil.which("dimacs-to-lgf"), reason="LEMON is not here")


@pytest.fixture
def read(tmp_path):
    def from_text(content, **keywords):
        (tmp_path / "file").write_bytes(content if type(content) is bytes else content.encode())
        return exactflow.read(tmp_path / "file", **keywords)

    return from_text


def value(network):
    return proved(network).value()


def said(network):
    return " ".join(sentence for _, sentence in network.reading.entries)


def random_graph(seed, directed=True):
    draw, graph = random.Random(seed), nx.gnm_random_graph(7, 16, seed, directed)
    for _, _, data in graph.edges(data=True):
        data["capacity"] = draw.randint(1, 20)
    return graph


def graphml(body, keys="", default='edgedefault="directed"'):
    nodes = '<node id="s"/><node id="t"/>'
    keys += '<key id="c" for="edge" attr.name="capacity"/>'
    return f"<graphml>{keys}\n<graph {default}>{nodes}\n{body}</graph></graphml>"


def edge(tail, head, capacity, more=""):
    return f'<edge source="{tail}" target="{head}" {more}><data key="c">{capacity}</data></edge>'


def gml(*edges, head="directed 1", s="", t=""):
    nodes = f'node [ id 0 label "s" {s} ] node [ id 1 label "t" {t} ]'
    return "\n".join(
        [f"graph [ {head} {nodes}", *(f"edge [ source 0 target 1 {e} ]" for e in edges), "]"]
    )


def lgf(arcs):
    return f"@nodes\nlabel\ns\nt\n{arcs}\n"


def mtx(kind, body):
    return f"%%MatrixMarket matrix {kind}\n{body}\n"


@pytest.mark.parametrize("format", SAMPLES)
def test_a_clean_file_is_quiet_and_exact(run, format):
    for named in ([], ["--format", format]):
        ends = ["--source", 1, "--sink", 2, "--strict", "--json"]
        printed = run("solve", "-", *ends, *named, stdin=SAMPLES[format]).stdout
        assert json.loads(printed)["value"] == "31/10"


@pytest.mark.parametrize("format", SAMPLES)
def test_twenty_digits_are_kept(read, format):
    content = re.sub(r"(?<=[ >])3(?=[\n<}]| \])(?!\n1 2)", "12345678901234567891", SAMPLES[format])
    assert value(read(content, **NUMBERED)) == Fraction("12345678901234567891.1")


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", WRITTEN)
def test_maximum_flows_as_networkx_writes_and_solves_them(read, form, directed):
    for seed in range(5):
        graph = nx.relabel_nodes(random_graph(seed, directed), {0: 'Kö"&<', 1: 6, 6: 1})
        network = read(WRITTEN[form](graph), source='Kö"&<', sink=6)
        assert value(network) == nx.maximum_flow_value(graph, 'Kö"&<', 6)
        assert not network.reading


@pytest.mark.parametrize("form", WRITTEN)
def test_least_costs_as_networkx_writes_and_solves_them(read, form):
    for seed in range(5):
        draw, graph = random.Random(seed), nx.MultiDiGraph(random_graph(seed))
        graph.add_edges_from([(0, 6), (0, 6)], capacity=5)
        for _, _, data in graph.edges(data=True):
            data["weight"] = draw.randint(-2, 9)
        nx.set_node_attributes(graph, {0: -8, 6: 8}, "demand")
        network = read(WRITTEN[form](graph))
        assert value(network) == nx.min_cost_flow_cost(graph)
        assert not network.reading


@pytest.mark.parametrize("kind", KINDS)
def test_to_networkx_saved_as_node_link_is_the_same_network(read, kind):
    for seed in range(10):
        network = drawn(kind, seed)
        back = read(WRITTEN["edges"](network.to_networkx()))
        assert network_document(back) == network_document(network)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("format", ["gml", "graphml"])
def test_maximum_flows_as_igraph_writes_and_solves_them(tmp_path, format, directed):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(list(random_graph(1, directed).edges), directed=directed)
    graph.vs["name"], graph.es["capacity"] = [*"säbcdet"], [k / 4 for k in range(16)]
    graph.write(str(tmp_path / "file"), format)
    network = exactflow.read(tmp_path / "file", **ST)
    assert value(network) == graph.maxflow_value(0, 6, "capacity") > 0
    assert not network.reading


@pytest.mark.parametrize("dense", [True, False])
@pytest.mark.parametrize("directed", [True, False])
def test_maximum_flows_as_scipy_writes_and_solves_them(tmp_path, directed, dense):
    io, graphs = (pytest.importorskip(f"scipy.{name}") for name in ("io", "sparse.csgraph"))
    for seed in range(5):
        matrix = nx.to_scipy_sparse_array(random_graph(seed, directed), weight="capacity")
        io.mmwrite(tmp_path / "a.mtx", matrix.toarray() if dense else matrix)
        network = exactflow.read(tmp_path / "a.mtx", source=1, sink=7)
        assert value(network) == graphs.maximum_flow(matrix.astype("int32"), 0, 6).flow_value
        assert not network.reading


@needs_lemon
@pytest.mark.parametrize(
    "dimacs",
    [
        "p max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\na 1 3 2\n",
        "p min 3 3\nn 1 4\nn 3 -4\na 1 2 1 5 7\na 2 3 0 -1 3\na 1 3 0 9 2\n",
    ],
)
def test_files_as_lemon_writes_and_solves_them(read, dimacs):
    written, solved = (
        subprocess.run([tool], input=dimacs, capture_output=True, text=True, check=True)
        for tool in ("dimacs-to-lgf", "dimacs-solver")
    )
    network = read(written.stdout)
    assert value(network) == int(re.search(r"flow (?:value|cost): (\d+)", solved.stderr)[1])
    assert not network.reading


YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="n" yfiles.type="nodegraphics"/><key for="edge" id="e" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
<node id="n0"><data key="n"><y:ShapeNode><y:NodeLabel>s<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="n"><y:ShapeNode><y:NodeLabel>t</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"><data key="e"><y:PolyLineEdge><y:Arrows source="none" target="none"/>
<y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"""
D3 = {"nodes": [{"name": "t"}, {"name": "s"}], "links": [{"source": 0, "target": 1, "value": 7}]}
OLD = {"directed": True, "graph": [], "nodes": [{"id": "t"}, {"id": "s"}]}
NESTED = (
    f'<node id="g"><graph edgedefault="directed"><node id="a"/>{edge("a", "t", 7)}</graph></node>'
)
COSTS = {"s": "demand -2", "t": "demand 2"}


@pytest.mark.parametrize(
    ("content", "options", "expected", "words"),
    [
        (graphml(edge("t", "s", 7, 'directed="false"') + edge("t", "s", 1)), ST, 7, ""),
        (graphml(edge("t", "s", 7, 'directed="true"'), "", 'edgedefault="undirected"'), ST, 0, "only enter"),
        (graphml(edge("t", "s", 7), "", ""), ST | {"undirected": True}, 7, ""),
        (graphml(edge("t", "s", 7, 'directed="0"') + edge("t", "s", 1)), ST | {"undirected": True}, 8, ""),
        (graphml(NESTED + edge("s", "a", 9)), ST, 7, ""),
        (graphml(NESTED + edge("s", "g", 9)), ST, 0, "a node of its own"),
        (graphml('<node id="a"><port name="p"/></node>' + edge("s", "t", 7)), ST, 7, "Ports"),
        (graphml('<edge source="s" target="t" capacity="7"/>'), ST, 7, ""),
        ('<!DOCTYPE graphml SYSTEM "absent.dtd">' + graphml(edge("s", "t", 7)), ST, 7, ""),
        (YED, ST, 7, '"label" is taken as the capacity'),
        (YED, {"source": "n0", "sink": "n1"}, 7, "however it is drawn"),
        (gml("capacity 7", head=""), {"source": "t", "sink": "s"}, 7, ""),
        (gml("capacity 7"), {"source": 0, "sink": 1}, 7, '"label" is not used'),
        (gml("capacity 7", s='code "x"', t='code "y"'), {"source": "x", "sink": "y", "columns": {"node": "code"}}, 7, "label"),
        (gml("capacity 1.E-07 # Small.\n"), ST, Fraction(1, 10**7), ""),
        (gml("Capacity 7 length 3"), ST, 7, '"length" is not used'),
        (gml("weight 7"), ST, 7, '"weight" is taken as the capacity'),
        (gml("weight 7 lanes 2"), ST | {"columns": {"upper": "lanes"}}, 2, '"weight" is not used'),
        (gml("capacity 7", head='directed 1 source "OSM"'), ST, 7, '"source" is not used'),
        (gml("capacity 7", head='directed 1 source "s" target "t"'), {}, 7, ""),
        (gml("capacity 7 lower 2"), ST, 7, "taken as max"),
        (gml("capacity 7 lower 2"), ST | {"objective": "min"}, 2, ""),
        (gml("capacity 7 time 2"), ST | {"horizon": 3, "columns": {"transit": "time"}}, 14, ""),
        (gml("capacity +INF weight 3", **COSTS), {}, 6, ""),
        (gml("capacity NAN weight 3", "capacity 1 weight 1", **COSTS), {}, 4, "infinite capacity"),
        (gml("capacity 9 cost 3 weight 1.0", **COSTS), {}, 6, 'and not "weight"'),
        (gml("cost 3", s="supply 2 demand 0", t="supply 0 demand 2"), {}, 6, ""),
        (gml("cost 3", s="b 2", t="b -2"), {"columns": {"supply": "b"}}, 6, ""),
        (gml('capacity 7 graphics [ arrow "first" ]'), ST, 7, "to target, however it is drawn"),
        ('Creator "yFiles" ' + gml('capacity 7 graphics [ fill "#000000" ]'), ST, 7, "however it is drawn"),
        (gml('capacity 7 graphics [ targetArrow "standard" ]', head=""), ST, 7, "both ways, however"),
        (YED.replace('"directed"', '"undirected"').replace('target="none"', 'target="delta"'), ST, 7, "both ways, however"),
        (lgf("@arcs\ncapacity\ns t 1.23457e+06"), ST, 1234570, "rounds to six digits"),
        (gml("capacity 7 travel_time 3.2"), ST | {"columns": {"transit": ""}}, 7, "travel_time"),
        (json.dumps(D3), ST, 7, "taken to hold both ways"),
        (json.dumps(OLD | {"links": [{"source": 1, "target": 0, "capacity": 7}]}), ST, 7, "positions"),
        (lgf("@edges\ncapacity\nt s 7"), ST, 7, "both ways"),
        (lgf("@edges\n+capacity -capacity\nt s 7 4"), ST, 4, ""),
        (lgf('@arcs\n"capacity"\n"\\x73" \\164 7\n@notes\nwords'), ST, 7, '"@notes"'),
        (mtx("coordinate pattern symmetric", "2 2 1\n2 1"), NUMBERED, 1, "taken as 1"),
        (mtx("coordinate real general", "2 2 2\n1 2 1.5D0\n1 2 2"), NUMBERED, 3.5, "add up"),
        (mtx("coordinate real general", "3 3 1\n1 3 5"), NUMBERED, 0, "no arc touches"),
        (mtx("array integer general", "2 2\n0\n3\n7\n0"), NUMBERED, 7, ""),
    ],
)  # fmt: skip
def test_what_a_format_allows_is_read_and_accounted_for(read, content, options, expected, words):
    network = read(content, **options)
    assert value(network) == expected
    assert words in said(network) if words else not network.reading


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY e "7">]>' + graphml(edge("s", "t", "&e;")), ST, "never expanded"),
        ('<!DOCTYPE g [<!ENTITY e SYSTEM "absent">]>' + graphml(""), ST, "never expanded"),
        ('<!DOCTYPE g SYSTEM "absent.dtd">' + graphml(edge("s", "t", "1&e;")), ST, "never expanded"),
        ('<!DOCTYPE g SYSTEM "absent.dtd">' + graphml('<edge source="s" target="t" capacity="1&e;"/>'), ST, "never expanded"),
        (graphml('<hyperedge><endpoint node="s"/></hyperedge>'), ST, "line 3: a hyperedge"),
        (graphml('<node id="a"><locator/></node>'), ST, "not fetched"),
        (graphml(edge("s", "t", 7), "", ""), ST, "edgedefault"),
        (graphml(edge("s", "u", 7)), ST, 'line 3: there is no node "u"'),
        (graphml('<node id="s"/>'), ST, "a second node"),
        (graphml(edge("s", "t", "many")), ST, "line 3: arc 0"),
        (graphml("", "", 'edgedefault="directed" parse.edges="2"'), ST, "parse.edges"),
        (graphml("</graph><graph>"), ST, "2 graphs"),
        (graphml(edge("s", "t", 7))[:-9], ST, "cut short"),
        (gml("capacity 7")[:-1], ST, "ends inside a list"),
        (gml("capacity 7 lower 1", head=""), ST, "lower bound but no direction"),
        (gml("capacity 7 minCap 1"), ST, "--column lower="),
        (gml("capacity 7 reverse_capacity 1"), ST, "--column reverse="),
        (gml("capacity 7", "kapazitaet 1"), ST, "--column upper="),
        (gml("length 70 lanes 2"), ST, "--column upper="),
        (gml("capacity 7"), ST | {"columns": {"upper": "capcity"}}, 'Did you mean "capacity"'),
        (gml("cost 3", s="b 2", t="b -2"), {"objective": "min-cost"}, "--column supply="),
        (gml("capacity 7"), {"source": "s", "sink": "u"}, 'no node "u" to be the sink'),
        (gml("capacity 7 travel_time 3.2"), ST, "Round them, or give --column transit= to"),
        ('<?xml version="1.0"?>\n<gexf><graph/></gexf>', ST, "Export it as GraphML"),
        (gml("a [" * 200), ST, "nested too deep"),
        (json.dumps(OLD | {"links": [], "edges": []}), ST, '"edges" or "links"'),
        (json.dumps({"nodes": [{"id": 1}, {"id": "1"}], "links": []}), ST, "a second node"),
        (lgf("@arcs\nfrom to capacity\ns t 7"), ST, "line 7: it has 3 values, not 5"),
        (lgf("@arcs\ns t\n"), ST, "no line that names"),
        (lgf("@edges\n+capacity\ns t 7"), ST, "one direction"),
        (lgf("@arcs\n-\n@arcs more\n-"), ST, "second section"),
        (lgf(""), ST, "no section @arcs"),
        (mtx("coordinate real general", "2 2 2\n1 2 7"), NUMBERED, "calls for 2"),
        (mtx("array real symmetric", "2 2\n0\n1\n1\n0"), NUMBERED, "calls for 3"),
        ("Roads\n" + SAMPLES["mtx"], NUMBERED, "first line names no kind"),
        (mtx("coordinate real general", "2 3 0"), NUMBERED, "2 × 3"),
        (mtx("coordinate real general", "2 2 1\n0 1 7"), NUMBERED, "Count from 1"),
        (mtx("coordinate real general", "2 2 0"), {"source": 0, "sink": 1}, "counts from 1"),
        (mtx("coordinate real general", f"{10**9} {10**9} 0"), NUMBERED, "over the limit"),
        (mtx("coordinate complex general", "2 2 0"), NUMBERED, "complex"),
        (mtx("coordinate real skew-symmetric", "2 2 0"), NUMBERED, "skew"),
        (mtx("coordinate real symmetric", "2 2 2\n1 2 7\n2 1 7"), NUMBERED, "one triangle"),
    ],
)  # fmt: skip
def test_what_would_be_misread_is_refused(read, content, options, message):
    with pytest.raises(exactflow.InputError, match=re.escape(message)):
        read(content, **options)


IDLE = {
    "gml": (gml("capacity 7").replace("edge", 'node [ id 2 label "x" ] edge'), ST, "x"),
    "graphml": (graphml('<node id="x"/>' + edge("s", "t", 7)), ST, "x"),
    "mtx": (mtx("coordinate real general", "3 3 1\n1 2 7"), NUMBERED, "3"),
}


@pytest.mark.parametrize("format", IDLE)
def test_a_cut_may_hold_a_node_that_no_edge_touches(run, tmp_path, format):
    content, ends, idle = IDLE[format]
    (tmp_path / "graph").write_text(content, "utf-8")

    def checked(node):
        reply = json.dumps({"value": 7, "cut": [ends["source"], node]})
        options = [f"--{role}={name}" for role, name in ends.items()]
        return run("check", tmp_path / "graph", "-", *options, stdin=reply, code=int(node != idle))

    assert "is no node" not in checked(idle).output
    assert "4, which is no node" in checked("4").output


def test_xml_names_its_own_code_page(read):
    content = '<?xml version="1.0" encoding="ISO-8859-2"?>' + graphml(edge("s", "t", 7))
    for encoding in ("iso-8859-2", "utf-8"):
        network = read(content.replace('"s"', '"Łódź"').encode(encoding), source="Łódź", sink="t")
        assert (value(network), said(network)) == (7, "")


def test_a_table_of_nodes_makes_a_matrix_one_of_costs(read, tmp_path):
    (tmp_path / "nodes").write_text("node,supply\n1,2\n2,-2\n")
    assert value(read(SAMPLES["mtx"], nodes=tmp_path / "nodes")) == 2 * 3


@pytest.mark.parametrize("form", WRITTEN)
def test_densest_reads_graph_files(tmp_path, form):
    graph = nx.lollipop_graph(5, 3)
    nx.set_edge_attributes(graph, 0.1, "weight")
    (tmp_path / "file").write_text(WRITTEN[form](graph))
    found = exactflow.densest(tmp_path / "file")
    assert (found.density, found.nodes) == (Fraction(10, 10 * 5), tuple("01234"))


def test_a_format_that_is_only_read_is_not_written(read, tmp_path):
    with pytest.raises(exactflow.InputError, match="read, but not written"):
        exactflow.write(read(gml(), **ST), tmp_path / "out", format="gml")


@pytest.mark.parametrize("written", WRITTEN)
def test_a_loop_with_no_direction_counts_once(read, written):
    graph = nx.Graph()
    graph.add_edge("s", "a", capacity=9, transit=0)
    graph.add_edge("a", "a", capacity=2, transit=1)
    graph.add_edge("a", "t", capacity=9, transit=0)
    network = read(WRITTEN[written](graph), horizon=1, **ST)
    assert [arc.upper.constant for arc in network.arcs() if arc.tail == arc.head] == [2]


def test_an_arrowhead_that_agrees_with_its_edge_is_no_doubt(read):
    drawn = 'Creator "yFiles" ' + gml('capacity 7 graphics [ targetArrow "standard" ]')
    assert "drawn" not in said(read(drawn, **ST))
