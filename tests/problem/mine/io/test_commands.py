import re
from pathlib import Path

import openpyxl
import pytest

import pitwolf
from problem.mine.io.catalogue import load_scenario, template_mine
from problem.mine.io.scenarios import read_scenario, write_scenario
from problem.mine.io.schema import MODELS, fields
from problem.mine.relaxation import why_infeasible

EVERY_KEY = [(table, key, field) for table in MODELS for key, field in fields(table).items()]


@pytest.mark.parametrize("flags", ["", "--lang zh"])
@pytest.mark.parametrize("name", ["mine.toml", "mine.xlsx", "mine"])
def test_init_writes_a_mine_that_reads_back(command, tmp_path, name, flags, caplog):
    assert command(f"init {name} {flags}").returncode == 0
    assert read_scenario(tmp_path / name) == template_mine()
    assert not caplog.text


def test_the_chinese_template_is_in_chinese(tmp_path):
    pitwolf.init(tmp_path, lang="zh")
    header, crusher, _ = (tmp_path / "卸点.csv").read_text(encoding="utf-8-sig").splitlines()
    assert header.startswith("卸点,物料,最低产量(t),")
    assert crusher.startswith("Crusher,矿石,3000,")
    with pytest.raises(pitwolf.InputError, match="'fr' is not known; choose from en, zh"):
        pitwolf.init(tmp_path / "mine.toml", lang="fr")


def test_the_template_is_feasible():
    assert why_infeasible(template_mine()) == []


def test_templates_explain_every_key_and_leave_the_rarer_ones_to_the_end(tmp_path):
    for name in ("mine.toml", "mine.xlsx"):
        write_scenario(template_mine(), tmp_path / name, explain=True)
    toml = re.sub(r"[\s#]+", " ", (tmp_path / "mine.toml").read_text(encoding="utf-8"))
    book = openpyxl.load_workbook(tmp_path / "mine.xlsx")
    guide = " ".join(cell.value for cell in book["guide"]["C"])
    for _, key, field in EVERY_KEY:
        assert f"{key} {field.description}" in toml
        assert field.description in guide
    assert toml.index('name = "Diesel60"') < min(toml.index("grid_kw"), toml.index("tariffs"))
    assert [cell.value for cell in book["shovels"][1]] == [
        "name",
        "face",
        "load_min",
        "rate_t_per_min",
    ]
    assert book["shovels"]["B1"].comment.text == "The face where it works. Required."


def test_the_manual_lists_every_key():
    manual = (Path(__file__).parents[4] / "docs/scenarios.md").read_text(encoding="utf-8")
    assert [key for _, key, _ in EVERY_KEY if f"`{key}`" not in manual] == []


def test_nothing_is_overwritten_unasked(command, tmp_path):
    target = tmp_path / "mine.toml"
    target.write_bytes(b"mine")
    for line in ("init mine.toml", "convert paper mine.toml"):
        result = command(line)
        assert (result.returncode, target.read_bytes()) == (2, b"mine")
        assert "--force" in result.stderr
    assert command("convert paper mine.toml --force").returncode == 0
    assert read_scenario(target) == load_scenario("paper")


def test_a_misspelt_mine_gets_one_line(pitwolf, tmp_path):
    result = pitwolf("convert", "papr", "out", cwd=tmp_path)
    [line] = result.stderr.splitlines()
    assert line.endswith("did you mean 'paper'?")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])


def test_a_folder_that_a_built_in_mine_hides_is_pointed_out(command, caplog):
    Path("paper").mkdir()
    built_in = load_scenario("paper")
    assert not caplog.text
    command("init paper")
    assert (load_scenario("paper"), load_scenario("./paper")) == (built_in, template_mine())
    assert caplog.text.count("for the folder of that name, write ./paper") == 1
