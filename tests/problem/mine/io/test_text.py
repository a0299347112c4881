import pytest

from problem.mine.io.scenarios import read_scenario
from problem.tables.text import read_text
from tests.problem.mine.io.mines import DATA, TABLES, refusal, save_folder


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[
            (encoding, "北 Süd")
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ],
        *[
            ("gbk", name)
            for name in ("北", "北采场", "1号铲位", "A区", "平台1", "倒装场Ⅰ", "八激寂号八激寂号")
        ],
        *[("cp1252", name) for name in ("Süd", "Côté Été", "Estação", "Peñasco", "Größe", "Nº1")],
        ("cp1250", "Północ"),
        ("cp1250", "Východ Drtič"),
        ("cp1251", "Север"),
        ("cp1251", "ЭКГ-10"),
        ("cp1253", "Λατομείο Βόρειο μέτωπο"),
        ("cp1254", "Kırıcı Döküm Sahası"),  # noqa: RUF001
        ("cp932", "クラッシャー"),
        ("cp949", "남부광구 파쇄기"),
        ("cp950", "北採場"),
    ],
)
def test_one_name_is_enough_to_tell_the_encoding(tmp_path, encoding, name):
    text = f"name,ore_t\n{name},12500\nF2,9000\n"
    (tmp_path / "faces.csv").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "faces.csv", 1) == text


def test_a_guessed_code_page_is_announced(tmp_path, caplog):
    (tmp_path / "a.csv").write_bytes("Süd".encode("cp1252"))
    read_text(tmp_path / "a.csv", 1)
    assert "read as cp1252" in caplog.text


def test_a_folder_is_read_in_one_code_page(tmp_path):
    # Alone, roads.csv would read as well in cp1252.
    tables = {name: text.replace("Crusher", "Drtič") for name, text in TABLES.items()}
    tables["dumps"] = tables["dumps"] + "Šťastná řeka Ďáblův důl,waste,1,\n"
    assert read_scenario(save_folder(tmp_path, "cp1250", **tables)).roads[0].dump == "Drtič"


def test_a_stray_byte_in_utf8_is_refused_by_line(tmp_path):
    (tmp_path / "a.toml").write_bytes('# Süd\nname = "Zo'.encode() + b'\xeb"\n')
    assert "line 2: byte 0xeb" in refusal(tmp_path / "a.toml")


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: f"# 露天矿\n{text}".encode("gbk"),
        lambda text: f"```toml\n{text}```\n".encode(),
        lambda text: (
            text.replace("km = ", "KM\u00a0= ").replace('"electric"', '" Electric"').encode()
        ),
        lambda text: text.replace("32.0", '"32%"').replace("share = 0.5", 'share = "50%"').encode(),
    ],
)
def test_toml_as_editors_save_it(tmp_path, save):
    (tmp_path / "a.TOML").write_bytes(save((DATA / "worked.toml").read_text(encoding="utf-8")))
    assert read_scenario(tmp_path / "a.TOML") == read_scenario(DATA / "worked.toml")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.toml", b"", "empty"),
        ("a.toml", b"name = 'a'\nshift_min = 4,5", "'shift_min = 4,5'"),
        ("a.toml", b"a = " + b"[" * 5000, "not valid TOML"),
        ("a.toml", bytes(range(256)), "no one code page"),
        ("a.toml", b"PK\x03\x04", "save it as .xlsx"),
        ("a.xlsx", b"name,km", "not a readable .xlsx"),
        ("a.xlsb", b"", "save it as .xlsx"),
        ("a.xls", b"name,km", "not a readable .xls "),
        ("a.ods", b"name,km", "not a readable .ods"),
        ("a.csv", b"name,km", "give the folder"),
        ("a.json", b"[1]", "not an OpenMines mine"),
        ("a.json", b"{", "not valid JSON"),
    ],
    ids=range(12),
)
def test_a_file_that_is_no_scenario(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    assert message in refusal(tmp_path / name)
