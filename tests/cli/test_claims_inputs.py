"""The files that a claims file's networks name."""

import hashlib
import json
from pathlib import Path

import openpyxl
import pytest

# 3 units go by the hub at 1 + 2, and the other 2 straight at 5: 19.
LANES = "from,to,capacity,cost\nmill,hub,3,1\nhub,shop,9,2\nmill,shop,9,5\n"
SITES = "node,supply,demand\nmill,5,\nshop,,5\n"
FILED = 'file = "lanes.csv"\n'
WRITTEN = """arcs = [
  {from = "mill", to = "hub", upper = 3, cost = 1},
  {from = "hub", to = "shop", upper = 9, cost = 2},
  {from = "mill", to = "shop", upper = 9, cost = 5},
]
"""
NODES = 'nodes = "sites.csv"\n'
either_form = pytest.mark.parametrize("arcs", [FILED, WRITTEN], ids=["filed", "written"])


def paper(network, value=19, folder="paper", sites=SITES):
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "lanes.csv").write_text(LANES)
    Path(folder, "sites.csv").write_text(sites)
    claim = f'[[claim]]\nwhere = "p. 1"\nsays = "So."\ntest = "value"\nvalue = {value}'
    Path(folder, "mine.toml").write_text(f'paper = "Mine"\n[network.n]\n{network}\n{claim}')
    return f"{folder}/mine.toml"


@either_form
def test_the_table_of_nodes_is_found_beside_the_claims_file(run, arcs):
    Path("sites.csv").write_text(SITES.replace("5", "1"))
    assert "The proved value is 19." in run("reproduce", paper(arcs + NODES)).stdout
    Path("paper/sites.csv").unlink()
    assert "paper/sites.csv: cannot read it" in run("reproduce", "paper/mine.toml", code=2).stderr


def test_a_bundled_table_that_is_a_network_is_named_like_any_case(run):
    """The pipes to the tower and from the pump take 5 and 4."""
    run("reproduce", paper('file = "waterworks"', 9), "--report", "page.html")
    assert Path("page.html").read_text("utf-8").count("SHA-256") == 1


def test_nodes_may_name_a_sheet_and_columns_their_titles(run):
    mine = paper('file = "book.xlsx"\nnodes = "Sites"\ncolumns = {supply = "Made"}')
    book = openpyxl.Workbook()
    for sheet, table in ((book.active, LANES), (book.create_sheet("Sites"), SITES)):
        for line in table.replace("supply", "Made").splitlines():
            sheet.append(line.split(","))
    book.save("paper/book.xlsx")
    assert "The proved value is 19." in run("reproduce", mine).stdout


@either_form
@pytest.mark.parametrize(("flag", "value"), [("true", 12), ("false", 0)])
def test_undirected_opens_the_way_back(run, arcs, flag, value):
    """From the shop, 9 go straight to the mill and 3 by the hub."""
    question = f'objective = "max"\nsource = "shop"\nsink = "mill"\nundirected = {flag}'
    printed = run("reproduce", paper(arcs + question, value), "--json").stdout
    assert json.loads(printed)["claims"][0]["evidence"] == f"The proved value is {value}."


@either_form
def test_no_page_replaces_the_table_of_nodes(run, arcs):
    mine = paper(arcs + 'nodes = "sites"')
    Path("paper/sites").write_text(SITES)
    assert "replace the input" in run("reproduce", mine, "--report", "paper/sites", code=2).stderr
    assert Path("paper/sites").read_text() == SITES


def test_the_page_has_one_hash_for_each_file_even_if_two_share_a_name(run):
    first = paper(FILED + NODES)
    second = paper(WRITTEN + NODES, 3, "other", SITES.replace("5", "1"))
    run("reproduce", first, second, first, "--report", "page.html")
    page = Path("page.html").read_text("utf-8")
    files = (first, "paper/lanes.csv", "paper/sites.csv", second, "other/sites.csv")
    for file in files:
        digest = hashlib.sha256(Path(file).read_bytes()).hexdigest()
        assert f"{digest}  {file.removeprefix('paper/')}<" in page
    assert page.count("SHA-256") == len(files)


@either_form
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('undirected = "yes"', '[network.n]: "undirected"'),
        ("nodes = 3", '"nodes"'),
        ('nodes = ""', "paper: cannot read it"),
        ('nodes = "-"', "-: cannot read it"),
        ('nodes = "a\\u0000b"', "zero byte"),
        ('nodes = "lanes.csv"', "lanes.csv"),
    ],
)
def test_a_bad_key_gets_one_message(run, arcs, keys, words):
    message = run("reproduce", paper(f'{arcs}objective = "min-cost"\n{keys}'), code=2).stderr
    assert words in message
    assert message.count("\n") == 1
