import gzip
import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

import cvrp
from cvrp.formats import limits
from cvrp.formats.text import decode_telling
from tests.examples import ORDERS, RAYS, workbook


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32-be"]
)
@pytest.mark.filterwarnings("ignore:.*code page seems to be")
def test_every_encoding_and_line_end_reads_the_same_packed_or_not(encoding, end):
    Path("a.vrp.gz").write_bytes(gzip.compress(RAYS.replace("\n", end).encode(encoding)))
    Path("b.txt").write_bytes(ORDERS.replace("\n", end).encode(encoding))
    # Lines that end in CR alone suggest Mac Roman.
    given = encoding if (encoding, end) == ("cp1252", "\r") else None
    packed, table = cvrp.read("a.vrp.gz"), cvrp.read("b.txt", capacity=10, encoding=given)
    assert packed.name == "a"
    assert packed.coordinates.tolist() == table.coordinates.tolist()
    assert table.names[1] == "Caffè"


def named(names):
    return "name,x,y,demand\n" + "".join(f"{name},{k},0,{k}\n" for k, name in enumerate(names))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "Склад Москва Тверь Клин"),
        ("cp1251", "Depot Київ Львів Одеса"),
        ("koi8_r", "Склад Магазин Ромашка Аптека Пекарня"),
        ("cp866", "Depot Москва Тверь Клин"),
        ("gbk", "仓库 北京超市 上海商店 广州市场"),
        ("gbk", "Depot 张伟 王芳 李娜"),
        ("big5", "Depot 台北 高雄 新竹"),
        ("shift_jis", "Depot 山田商店 佐藤 鈴木"),
        ("euc_jp", "倉庫 東京本店 さくら商店 スーパー田中"),
        ("euc_kr", "Depot 서울 부산 대구"),
        ("cp1250", "Depot Łódź Gdańsk Wrocław"),
        ("cp1250", "Depot Plzeň Přerov Děčín Kroměříž Třebíč Havířov"),
        ("cp1250", "Depot Győr Pécs Gödöllő Kőszeg"),
        ("cp1250", "Depot Čakovec Poreč Karlovac Đakovo Metković"),
        ("cp1250", "Depot Braşov Constanţa Bacău Târgu"),
        ("cp1254", "Depot Şişli Kad\u0131köy Beyoğlu Üsküdar"),
        ("cp1254", "Depot Şişli Beşiktaş"),
        ("cp1257", "Depot Šiauliai Panevėžys Klaipėda Biržų"),
        ("cp1252", "Depot Þórshöfn Ísafjörður Dalvík Mývatn"),
        ("cp1252", "Depot Tromsø Bodø Røros"),
        ("cp1252", "Depot Genève Nîmes Besançon"),
        ("cp1252", "Depot Genève Zürich Forlì Málaga København"),
        ("cp1252", "Dépôt Müller Ærø São £5 m³"),
    ],
)
def test_a_code_page_is_detected_and_the_guess_is_told(encoding, names):
    Path("it.csv").write_bytes(named(names.split()).encode(encoding))
    with pytest.warns(UserWarning, match="code page seems to be .* encoding="):
        assert cvrp.read("it.csv", capacity=9).names == tuple(names.split())


@pytest.mark.parametrize("name", ["A+B-C +AOk-", "~{ab~}", "Müller"])
def test_ascii_and_utf_8_are_read_without_a_guess_however_late_the_name_comes(name):
    for text in (named(["Depot", name]), "1,2\n" * 100_000 + name):
        assert decode_telling(text.encode() + b"\x1a") == (text, "")


def test_one_accent_among_capitals_does_not_make_a_file_ebcdic():
    text = "NAME : città\nTYPE : CVRP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 8\n"
    text += "NODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 4\nEOF\n"
    Path("it.vrp").write_bytes(text.encode("cp1252"))
    assert cvrp.read("it.vrp").distance(0, 1) == 5


@pytest.mark.parametrize("other", ["cp1250", "utf-8", "utf-16"])
def test_encoding_names_the_code_page_of_what_is_not_unicode(other):
    Path("it.csv").write_bytes(named(["Depot", "Plzeň"]).encode("cp1250"))
    Path("km.csv").write_bytes("Plzeň,Depot\n0,2\n3,0".encode(other))
    instance = cvrp.read("it.csv", capacity=9, distances="km.csv", encoding="cp1250")
    assert (instance.names[1], instance.distance(0, 1)) == ("Plzeň", 3)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [("utf-8", "line 3: this is not utf-8"), ("klingon", "unknown enc"), ("hex", "unknown enc")],
)
def test_a_wrong_encoding_is_refused(encoding, words):
    Path("it.csv").write_bytes(named(["Depot", "Клин"]).encode("cp1251"))
    with pytest.raises(cvrp.InputError, match=words):
        cvrp.read("it.csv", capacity=9, encoding=encoding)


def test_data_that_unpacks_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2_000_000)
    Path("a.vrp.gz").write_bytes(gzip.compress(b" " * 3_000_000))
    with zipfile.ZipFile("b.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 3_000_000)
    for name in ("a.vrp.gz", "b.xlsx"):
        with pytest.raises(cvrp.InputError, match="unpacks to more than the limit of 2 MB"):
            cvrp.read(name, capacity=1)


def test_a_table_beyond_the_limit_is_refused_before_it_is_parsed():
    Path("a.csv").write_text("x,y,demand\n" + "0,0,0\n" * 2_000_200)
    with pytest.raises(cvrp.InputError, match="2,000,201 lines, but cvrp reads at most 2,000,000"):
        cvrp.read("a.csv", capacity=1)


MATRIX = """\
DIMENSION: 3
CAPACITY: 2.5
VEHICLES: 2
DISTANCE: 90
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW
EDGE_WEIGHT_SECTION
0 1.5 0
2 3 0
DEMAND_SECTION
1 1
2 0
3 1.5
SERVICE_TIME_SECTION
1 1
2 0
3 1
DEPOT_SECTION
2
"""
ROADS = """\
;Depot;Caffè;B;C;D
Depot;0;1,5;2;3;4
Caffè;1;0;2;3;4
B;1;2;0;3;4
C;1;2;3;0;4
D;1;2;3;4;0
"""
SCRAPS = [
    *(b"", b"\n", b" ", b"\t", b",", b";", b'"', b":", b"-", b".", b"#", b"\0", b"\xff", b"e"),
    *(b"0", b"-1", b"1e400", b"1e-400", b"nan", b"inf", b"9" * 30, b"1.234", b"1,234", b"depot"),
    *(b"EOF", b"DEMAND_SECTION", b"lat", "\u0663".encode(), "\u00b2".encode()),
]


def mutated(content, rng):
    for _ in range(rng.randint(1, 3)):
        lines = content.split(b"\n")
        start = rng.randrange(len(content) + 1)
        content = rng.choice(
            [
                content[:start] + rng.choice(SCRAPS) + content[start + rng.randint(0, 4) :],
                content[:start] + rng.choice(SCRAPS) + content[start + rng.randint(0, 1) :],
                content[:start],
                b"\n".join(rng.sample(lines, len(lines) - 1)),
                b"\n".join(line for line in lines for _ in range(rng.choice([0, 1, 1, 1, 1, 2]))),
            ]
        )
    return content


def mutated_sheet(content, rng):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(name, mutated(old.read(name), rng) if "sheet1" in name else old.read(name))
    return packed.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("form", ["points", "matrix", "gzip", "csv", "roads", "bare", "xlsx"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_damaged_file_gives_an_instance_or_an_input_error(form):
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")
    content = {
        "points": RAYS.encode(),
        "matrix": MATRIX.encode(),
        "gzip": gzip.compress(RAYS.encode(), mtime=0),
        "csv": ORDERS.encode(),
        "roads": ROADS.encode(),
        "bare": b"1 1 2 3 4\n" * 5,
        "xlsx": workbook(orders=[line.split(",") for line in ORDERS.splitlines()]),
    }[form]
    rng, read = random.Random(form), 0
    for turn in range(150 if form == "xlsx" else 600):
        mutate = mutated_sheet if form == "xlsx" and turn % 2 else mutated
        Path("it").write_bytes(mutate(content, rng) if turn else content)
        with suppress(cvrp.InputError):
            if form in ("roads", "bare"):
                instance = cvrp.read("orders.csv", capacity=10, distances="it")
            else:
                instance = cvrp.read("it", capacity=10)
            alone = [[customer + 1] for customer in range(instance.num_customers)]
            assert 0 <= cvrp.Solution(instance, alone).cost < float("inf")
            read += 1
    assert read
