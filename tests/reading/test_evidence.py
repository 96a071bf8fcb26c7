"""Each kind of misreading, in several spellings. A slash ends a line, and results are by hand."""

import json

import pytest

FLOW, LEAST = "solve --source s --sink t", "solve --source s --sink t --objective min"
JOBS, ORDERS, EDGES = "schedule", "select --cost 1", "densest"
KEYS = {"solve": "value", "schedule": "machines", "select": "profit", "densest": "density"}


@pytest.fixture
def given(run):
    def command_on(command, content, code=0, encoding="utf-8"):
        stdin = content.replace(" / ", "\n").encode(encoding)
        return run(*command.split(), "-", "--json", stdin=stdin, code=code)

    return command_on


@pytest.mark.parametrize(
    ("command", "content", "words"),
    [
        (LEAST, "from,to,capacity,plancher / s,t,9,4", '"plancher" may be'),
        (LEAST, "from,to,,capacity / s,t,3,4", "3 (untitled) may be"),
        (JOBS, "date,start,enddate,end / Mon,8:00,3,9:00", '"3" is not a day like "Mon"'),
        (JOBS, "id,start,end / A,8:00,9:00 / Total,8:00,9:00", '"Total" looks like a total'),
        (LEAST, "from,to,lower,Pflicht / s,t,0,4", '"Pflicht" may be'),
        (LEAST, "from,to,lower,plafond / s,a,3,5 / a,t,7,7", "--column upper="),
        (FLOW, "from;to;Untergrenze;capacity / s;a;4;9 / a;t;2;9", "--column lower="),
        (FLOW, "from,to,capacity,mínimo / s,a,3,0 / a,t,9,5", "--column lower="),
        (FLOW, "from,to,capacity,at_least / s,t,3,5", "--column lower="),
        (FLOW, "from,to,capacity,cap_back / s,a,4,0 / t,a,0,7", "--column reverse="),
        (FLOW, "from,to,capacity,Gegenrichtung / s,a,4,-1 / t,a,-1,7", "Gegenrichtung"),
        (FLOW, "from,to,capacity,two_way / s,a,4,no / a,s,1,no / t,a,7,yes", "two_way"),
        (FLOW, "from;to;capacity;Richtung / s;a;4;einfach / t;a;9;beide", "Richtung"),
        (FLOW, "from,to,capacity,Pflichtmenge / s,a,3,2 / a,t,9,5", "--column lower="),
        (FLOW, "from,to,alaraja,capacity / s,a,0,3 / a,t,10,9", "--column lower="),
        (f"{FLOW} --horizon 6", "from,to,upper,Zeit / s,t,4,0:01", "--column transit="),
        (f"{FLOW} --horizon 1", "from,to,upper,Monat / s,t,4,Jan / s,t,6,Feb", "--column time="),
        (FLOW, "to\\from,s,t / s,0,0 / t,4,0", "corner"),
        (JOBS, "id,start,end,Mon,Tue / A,8:00,9:00,x, / B,8:00,9:00,,x", '"Mon", "Tue" may be'),
        (JOBS, "start,end,起点,终点 / 8:00,9:00,北京,上海 / 9:00,9:30,上海,天津", "from="),
        (JOBS, "start,end,PULocationID,DOLocationID / 8:00,9:00,7,12", "from="),
        (JOBS, "id,start,end,Rüstzeit / A,8:00,9:00,15", "--column setup="),
        (JOBS, "id,start,end,half / A,8:00,9:00,AM / B,8:00,9:00,PM", "AM and PM"),
        (JOBS, "id,arrival,departure / A,6:00,13:00 / B,9:00,15:00", "swapped"),
        (ORDERS, "order,product,revenue / 1,a,5 / 1,b,7 / 1,All,12 / 2,a,3 / 2,All,3", '"All"'),
        (ORDERS, "order,product,revenue / All orders,All,12 / 1,a,5 / 2,b,7", "All orders"),
        (ORDERS, "order,product,revenue,moneda / 1,a,5,USD / 2,b,700,MXN", "moneda"),
        (FLOW, "Source,Target,Type,Weight / t,s,Undirected,4", "Type"),
        (FLOW, "# undirected / from,to,capacity / t,s,4", "line 1 suggests"),
        (FLOW, "from,to,cost / s,t,4", "--column upper="),
        (FLOW, "from,to,lowr / s,t,4", "lowr"),
        (FLOW, "# exactflow horizn,3 / from,to,upper / s,t,4", 'Did you mean "horizon"'),
        (f"{FLOW} --horizon 2", "from,to,upper,transit,Schicht / s,t,3,0,1 / s,t,5,0,2", "Schicht"),
        (f"{FLOW} --horizon 5", "from,to,upper,Fahrzeit / s,t,3,1", "--column transit="),
        (f"{FLOW} --horizon 5", "from,to,upper,Time (min) / s,t,3,1", "how long an arc takes"),
        (f"{FLOW} --lambda 0:1", "from,to,upper,slope / s,t,3,1", '"slope" is not used'),
        *((FLOW, f"from|to|upper / s|t|{c}", "pair") for c in ("(2,7)", "[1, 5]", "(0;3)")),
        *(
            (FLOW, f"from;to;upper / s;t;{cell}", "date")
            for cell in ("Mar-01", "02. Mrz", "1 janv.", "3/4/25", "2025-03-01 00:00:00", "3月1日")
        ),
        *(
            (f"{FLOW} --lambda={span}", "from,to,upper / s,t,λ", meant)
            for span, meant in [("2–5", "2:5"), ("-1-1", "-1:1"), ("0..1", "0:1"), ("[0,3]", "0:3")]
        ),
        (FLOW, "from,to,upper / s,NULL,4 / NULL,t,4", '"NULL" stands for an empty cell'),
        (FLOW, "from,to,upper / s,Mil\u200bl,4 / Mill,t,4", "look like one node"),
        (FLOW, "from,to,upper / s,A,4 / \u0410,t,4", "look like one node"),
        (FLOW, "from,to,upper / s,Old  Mill,4 / Old Mill,t,4", "look like one node"),
        (LEAST, ",s,t / s,0,4 / t,0,0", "matrix"),
        *(
            (JOBS, f"id,wann,start,end / A,{a},8:00,9:00 / B,{b},8:00,9:00", '"wann" may be')
            for a, b in [("03.03.2025", "04.03.2025"), ("lundi", "mardi"), ("20250303", "20250304")]
        ),
        *(
            (JOBS, f"id,start,end,{titles} / A,8:00,9:00,Isle,Cape / B,9:00,9:30,Cape,Bay", "from=")
            for titles in ("Abfahrtsort,Zielort", "origen,destino", "p,q")
        ),
        (JOBS, "id,start,end,откуда,куда / A,8:00,9:00,Isle,Cape / B,9:00,9:30,Isle,Cape", "from="),
        (f"{JOBS} --parametric", "id,start,end,Last / A,8:00,9:00,3", "--column load="),
        (JOBS, "id,start,end / A,1:00 PM,3:00", "AM or PM"),
        (JOBS, "id,start,end / A,2:15,4:00pm", "AM or PM"),
        (JOBS, "date,start,end / 1,1,0915 / 2,0930,1015", "must be a time of day"),
        (JOBS, "id,start,end / A,11:00,1:00", "ends before it starts"),
        (ORDERS, "order,product,revenue / 1,loom,1.200 € / 2,thread,80 €", "--decimal"),
        (ORDERS, "order,product,revenue (EUR) / 1,loom,1.250", "--decimal"),
        (ORDERS, "order,product,revenue / 1,loom,1.200 / 2,thread,80", "--decimal"),
        (ORDERS, "order,product,revenue,Währung / 1,a,12,EUR / 2,b,80,USD", "Währung"),
        (ORDERS, "order,product,revenue / NULL,a,12 / 2,b,80", "stands for an empty cell"),
        (ORDERS, "order,product,revenue / 1,a,5 / 1,b,7 / 1 Jumlah,x,12 / 2,a,1", "1 Jumlah"),
        (EDGES, "from,to,weight / a,b,5 / b,c,-7", 'line 3, column "weight": it is negative'),
        (f"{JOBS} --parametric", "start,end,load / 8:00,9:00,-1", '"load": it is negative'),
        (ORDERS, "order,product,price,amount / 1,a,5,2", "a revenue or a quantity"),
        (ORDERS, "order,product,total / 1,a,12 / 1,b,12 / 2,a,5", "the whole order's"),
        (EDGES, "from,to,weight / a,b,5 / b,c,7 / Jumlah,semua,12", "looks like a total"),
    ],
)  # fmt: skip
def test_what_may_well_change_the_answer_is_refused(given, command, content, words):
    assert words in given(command, content, code=2).stderr


@pytest.mark.parametrize(
    ("command", "content", "result", "words"),
    [
        (FLOW, "id,from,to,length,lanes,capacity,name / 1,s,a,3,2,4,A / 2,a,t,4,1,9,B", 4, "lanes"),
        (FLOW, "from;to;Länge;capacity;Material / s;t;2,5;4;PVC", 4, "Material"),
        (FLOW, "from,to,capacity,oneway / s,a,4,yes / t,a,9,no / t,s,99,yes", 4, "1 arc added"),
        (FLOW, "from,to,capacity,oneway / t,s,5,no / s,t,1,yes", 6, "1 arc added"),
        (FLOW, "from,to,pipes,capacity,headway (min) / s,a,2,40,3 / a,t,3,90,2", 40, "pipes"),
        (FLOW, "from,to,upper,in_service / s,t,4,True / s,t,1,False", 5, "Every row counts"),
        (FLOW, "from,to,upper / ,,MW / s,t,4 / Source: the grid's owner", 4, "Line 4 is no data"),
        (FLOW, "id,from,to,upper / 1,s,t,4 / # 2,s,t,5", 9, "starts with #"),
        (FLOW, "# May / from,to,upper / s,t,4 / # June / from,to,upper / s,t,6", 10, "# June"),
        (FLOW, "head,tail,upper / s,a,4 / a,t,9", 0, "only enter the source"),
        (FLOW, "from,to,upper / s,a,10 (2) / a,t,2-1/2", "3/2", "arithmetic"),
        (FLOW, "from,to,upper / s,t,100 / s,Soma,100 / Soma,t,200", 200, "not a total"),
        (f"{JOBS} --date 2025-03-03", "start,duration / 2025-03-04T01:00+02:00,1h", 1, "in UTC"),
        (JOBS, "id,start,end / A,23:30,00:15 / B,00:00,01:00", 1, "first morning"),
        (JOBS, "id,start,end / A,8:00,9:00 / Soma,8:00,9:00 / B,8:00,9:00", 3, "not a total"),
        (JOBS, "id,start,end / # Monday / A,8:00,9:00 / # Tuesday / B,8:00,9:00", 2, "Tuesday"),
        (JOBS, "id,start (UTC),end (CET) / A,8:00,10:00", 1, "one unit"),
        *(
            (JOBS, f"id,start,end / A,{times}", 1, "plain numbers")
            for times in ("812,957", "7.12,8.57", "20250130,20250201", "45719.25,45719.5")
        ),
        (ORDERS, "order,product,revenue / 1,a,5 / 1,b,7 / 1,Total TTC,12 / 2,a,3 / 2,Total TTC,3",
         13, "2 rows of totals"),
        (ORDERS, "order,product,revenue / 1,a,5 / 2,b,7 / Total 2025,all,12", 10, "totals"),
        (ORDERS, "order,product,revenue / 1,tea;jam,5 / 2,tea,7", 10, "one product"),
        (FLOW, "from,to,capacity,time / s,a,3,1 / a,t,5,2", 3, '"time" is not used'),
        (FLOW, "Roads of March / from,to,capacity / s,t,4", 4, "above the header"),
        (FLOW, "from,to,capacity / s,t,4 / #,t,9", 4, "taken as a comment"),
        (LEAST, "from,to,lower,cost / s,a,3,5 / a,t,2,7", 3, "cost"),
        (f"{FLOW} --column lower=", "from,to,Untergrenze,upper / s,t,1,4", 4, "Untergrenze"),
        (f"{FLOW} --horizon 1", "from,to,upper,transit,id / s,t,3,0,1 / s,t,5,0,2", 16, '"id"'),
        (f"{FLOW} --horizon 1", "from,to,upper,time / s,t,3,0 / s,t,5,1", 8, "departure"),
        (FLOW, "from,to,upper,year / s,t,3,2020 / s,t,5,2021 / s,a,1,2020 / s,a,1,2021", 8,
         "repeat"),
        (FLOW, "Von;Nach;Kapazität / s;a;4 / a;t;9", 4, '"Von" as "from"'),
        (FLOW, "destino,origen,capacidad / a,s,4 / t,a,9", 4, '"origen" as "from"'),
        (FLOW, "s a 4 / a t 9", 4, '"3" is taken as "upper"'),
        ("solve --source 1 --sink 3", "1,2,3 / 2,3,9 / 3,1,4", 3, '"3" is taken as "upper"'),
        ("solve --source 1 --sink 3", ",1,2,3 / 1,0,4,1 / 2,0,0,9 / 3,0,0,0", 5, "matrix"),
        (FLOW, "from\\to;a;t / s;4,5;1 / a;-;9", "11/2", "matrix"),
        (FLOW, ",s,t,Total / s,0,4,4 / t,0,0,0 / Total,0,4,4", 4, "totals"),
        (FLOW, "from,to,upper / s,a,4 / a,t,9 / Summe,,13", 4, "totals"),
        (FLOW, "from,to,upper / s,Total,4 / Total,t,4", 4, "not a total"),
        (FLOW, "from,to,upper / s,a,2/4 / a,t,3/5", "1/2", "two numbers"),
        (FLOW, "from\tto\tupper / s\tt\t1.125", "9/8", "--decimal comma if it is 1125"),
        (FLOW, "from,to,upper,status / s,t,4,open / s,t,1,closed", 5, '"closed"'),
        (FLOW, "from,to,upper,unit / s,t,4,MW / s,t,1,kW", 5, "one unit"),
        *(
            (FLOW, f"from,to,upper / s,{a},4 / {b},t,4", 0, "count as two names")
            for a, b in [("Köln", "Koeln"), ("mill", "Mill"), ("07", "7"), ("Harbor", "Harbour")]
        ),
        (JOBS, "Nr;Von;Bis / 1;8:00;9:00 / 2;8:30;10:00", 2, '"Bis" as "end"'),
        (JOBS, "id,on,start,end / A,2025-03-03,8:00,9:00 / B,2025-03-03,8:00,9:00", 2, '"on"'),
        (JOBS, "id,start,end,driver,notes / A,8:00,9:00,Ann,ok / B,9:00,9:30,Ann,ok", 1, "driver"),
        (JOBS, "id,start,end,duration / A,8:00,9:00,5 / Total,,,5", 1, '"duration" is not used'),
        (JOBS, "id,start,end / A,10:00 PM,2:00 AM / B,11:00 PM,11:30 PM", 2, "next day"),
        (JOBS, "id,start,end / A,22:00,06:00 / B,06:00,14:00 / C,14:00,22:00", 1, "next day"),
        (JOBS, "date,start,end / 2025-03-03,22:00,2:00 / 2025-03-04,1:00,3:00", 2, "next day"),
        (JOBS, "id,start,duration / A,8:00,45:30 / B,9:00,1:00", 2, "45 min 30 s"),
        (JOBS, "id,start,duration / A,8:00:10,1:30 / B,8:02:00,1:00", 2, "minutes and seconds"),
        (f"{JOBS} --turnaround 5:00", "id,start,end / A,8:00,9:00 / B,10:00,11:00", 2, "5 min 0 s"),
        (JOBS, "id,start,end / A,8.30,9.45", 1, "not as hours and minutes"),
        *(
            (ORDERS, f"order,product,revenue / 1,tea,5 / 1,jam,7 / {row},12", 10, "totals")
            for row in ("Zwischensumme 1,alle", "1 Ergebnis,", "Grand Total,all", "1,Total", ",")
        ),
        (ORDERS, "order,product,revenue / 1,a,5 / 1 Total,x,5 / 2,a,3 / 2 Total,x,3", 7, "2 rows"),
        *(
            (f"{ORDERS} --column price=", f"order,product,qty / 1,a,2 / 2,a,3 / 3,a,{n}", 1, words)
            for n, words in [(-1, "1 row of returns (line 4)"), (0, "zero price or quantity")]
        ),
        (ORDERS, "order,product,revenue / 1,a,6 / 1,b,6 / 2,a,5", 15, "alike in each order"),
        (ORDERS, "order,product,price,CustomerID / 1,a,12,17850", 11, "CustomerID"),
        (ORDERS, "order,product,revenue / 1,a,12 / 2,#N/A,80", 11, "#N/A"),
        (EDGES, "# bipartite / 1 1 / 1 2 / 2 1 / 2 2", 1, "its own nodes"),
        (EDGES, "user_id,movie_id / 1,2 / 2,3 / 3,1 / 4,5", 1, "% bip"),
        (EDGES, "from,to / a,\\N / b,\\N / c,\\N / a,b", "1/2", "empty cell"),
        (EDGES, "from,to / a,NA / b,NA / a,b", 1, '"NA" is taken as a name'),
        (EDGES, ",a,b,c / a,0,1,1 / b,1,0,1 / c,1,1,0", 1, "matrix"),
        (EDGES, "1 2 {'weight': 4, 'color': 'r'}", 2, "color"),
    ],
)  # fmt: skip
def test_what_is_likely_or_harmless_is_solved_and_told(given, command, content, result, words):
    said = json.loads(given(command, content).stdout)
    assert str(said[KEYS[command.split()[0]]]) == str(result)
    assert words in " ".join(said["reading"]["assumed"] + said["reading"]["unused"])


@pytest.mark.parametrize(
    ("command", "content", "result"),
    [
        (FLOW, "source,target,capacity,reverse_capacity / s,a,10,-1 / t,a,-1,7", 7),
        (f"{FLOW} --column reverse=upper", "# undirected / from,to,upper / t,s,4", 4),
        (f"{LEAST} --column lower=3", "from,to,,capacity / s,t,3,4", 3),
        (f"{FLOW} --horizon 6 --column transit=time", "from,to,upper,time / s,a,4,1 / a,t,4,2", 16),
        (FLOW, "from,to,upper / s,a,1 / a,t,1 / s,A,1 / A,t,1", 2),
        (FLOW, "from,to,upper / s,1_12,1 / 1_12,t,1 / s,11_2,1 / 11_2,t,1 / s,10,1 / s,100,1", 2),
        (FLOW, "# A comment. / from,to,upper / s,t,1½ / s,t,1 1/2 / s,t,$\\frac{1}{3}$", "10/3"),
        (JOBS, "id,start,duration / A,8:00,1:30 / B,9:00,8:00", 2),
        (FLOW, ",from,to,capacity,oneway / 0,s,a,4,yes / 1,a,t,9,no / 2,t,a,9,no", 4),
        (FLOW, "from,to,upper / s,Ash,10 / Ash,York,20 / Ash North,t,30 / York,t,5", 5),
        (JOBS, "id,start,duration (mm:ss) / A,8:00,1:30 / B,8:05,2:00", 1),
        *(
            (f"{JOBS} --column date=on", f"on,start,end / {a},8:00,9:00 / {b},8:00,9:00", 1)
            for a, b in [("Mon", "Tue"), ("1", "2"), ("2025年3月3日", "2025年3月4日")]
        ),
        (JOBS, "date,start,enddate,end / 2025-03-03,0830,2025-03-04,0915", 1),
        *(
            (JOBS, f"date,start,enddate,end / {a},8:00,{c},9:00 / {b},10:00,{b},11:00", 2)
            for a, b, c in [("Mon", "Tue", "Wed"), ("Sat", "Sun", "Mon"), ("1", "2", "3")]
        ),
        (JOBS, "date,start,enddate,end / Mon,8:00,,9:00 / Tue,8:00,Tue,9:00", 1),
        (JOBS, "id,start,end / A,0.5,2 / B,1.5,3", 2),
        (ORDERS, "order,product,quantity,price / 1,a,1,5 / 1,b,1,7 / 2,Total Cereal,2,3", 15),
        (ORDERS, "order,product,revenue / 1,tea,5 / 1,jam,7 / 2,milk,12", 21),
        (EDGES, "%bip / 1 2 / 2 3 / 3 4", "1/2"),
        (EDGES, "% bip positive / 1 1 2 / 1 2 2 / 2 1 2 / 2 2 2", 2),
        (EDGES, "% sym unweighted / 1 2 / 2 3 / 3 1", 1),
    ],
)
def test_what_has_a_plain_meaning_is_solved_with_no_word(given, command, content, result):
    said = json.loads(given(f"{command} --strict", content).stdout)
    assert str(said[KEYS[command.split()[0]]]) == str(result)


@pytest.mark.parametrize("flag", ["yes", "no"])
def test_a_negative_capacity_beside_oneway_is_taken_as_written(given, flag):
    content = f"from,to,capacity,oneway / s,t,5,{flag} / s,t,-1,yes"
    said = json.loads(given(FLOW, content, code=None).stdout)
    assert said["status"] == "infeasible"
    assert "The capacity -1 is taken as written" in " ".join(said["reading"]["assumed"])


@pytest.mark.parametrize(
    ("name", "encoding"), [("Łódź", "cp1250"), ("Тула", "cp1251"), ("東京", "shift_jis")]
)
def test_another_code_page_gives_the_right_value_and_names_its_flag(given, name, encoding):
    content = f"from,to,upper / s,{name},4 / {name},t,9"
    said = json.loads(given(FLOW, content, encoding=encoding).stdout)
    assert (said["value"], "--encoding" in said["reading"]["assumed"][0]) == ("4", True)
    command = f"solve --source s --sink {name}"
    assert "--encoding" in given(command, content, code=2, encoding=encoding).stderr
    given(f"{command} --encoding {encoding} --strict", content, encoding=encoding)


def test_a_file_joined_from_two_encodings_keeps_its_names_whole(run):
    content = "from,to,upper\ns,Köln,4\n".encode() + "Köln,t,9\n".encode("cp1252")
    assert json.loads(run(*FLOW.split(), "-", "--json", stdin=content).stdout)["value"] == "4"


def test_what_convert_wrote_opens_whatever_its_names(run):
    names = ["NULL", "Total", "Old Mill", "Old\xa0Mill", "OldMill"]
    arcs = [{"from": "s", "to": name, "upper": 1} for name in names]
    arcs += [{"from": name, "to": "t", "upper": 1} for name in names[:3]]
    heading = {"format": "exactflow-network/1", "objective": "max", "source": "s", "sink": "t"}
    table = run("convert", "-", "--to", "csv", stdin=json.dumps({**heading, "arcs": arcs})).stdout
    assert json.loads(run("solve", "-", "--json", stdin=table).stdout)["value"] == "3"


@pytest.mark.parametrize(
    ("arcs", "nodes"),
    [
        (",s,x,t / s,0,0,7 / x,0,0,0 / t,0,0,0", None),
        ("source,target,capacity,reverse_capacity / s,t,7,-1 / s,x,-1,-1", None),
        ("from,to,upper / s,a,7 / a,t,7", "node,capacity / a,9 / x,"),
    ],
)
def test_a_cut_may_hold_a_node_that_a_table_names_with_no_arc(run, tmp_path, arcs, nodes):
    options = ["--source=s", "--sink=t"]
    (tmp_path / "arcs.csv").write_text(arcs.replace(" / ", "\n"))
    if nodes:
        (tmp_path / "nodes.csv").write_text(nodes.replace(" / ", "\n"))
        options.append(f"--nodes={tmp_path / 'nodes.csv'}")
    for node, code in (("x", 0), ("y", 1)):
        reply = json.dumps({"value": 7, "cut": ["s", node]})
        run("check", tmp_path / "arcs.csv", "-", *options, stdin=reply, code=code)
