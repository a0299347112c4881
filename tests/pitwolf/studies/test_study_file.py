import re
from pathlib import Path

import pytest

from pitwolf.studies.cautions import design_cautions
from pitwolf.studies.study_file import read_study
from problem.errors import InputError
from tests.cli.runs import write_problem
from tests.pitwolf.studies.studies import SMALL, write_study

ROOT = Path(__file__).parents[3]


def settings_of(study):
    return {name: each.strategy.settings for name, each in study.configurations.items()}


def test_the_baselines_are_isolation_and_one_population_of_each_algorithm():
    mix = (
        'mixes.tuned = [{ algorithm = "nsga2", crossover_rate = 0.5, migrants = 1 }, "gwo", "gwo"]'
    )
    path = write_study(mix)
    path.write_text(path.read_text().replace("baselines = []", ""))
    settings = settings_of(read_study(path))
    assert list(settings) == [
        *("pair/ring", "pair/isolated", "tuned/ring", "tuned/isolated"),
        *("gwo/single-12", "nsga2/single-12", "nsga2+crossover_rate=0.5/single-18"),
        "gwo/single-18",
    ]
    assert settings["pair/isolated"].topology == "isolated"
    single = settings["nsga2+crossover_rate=0.5/single-18"]
    assert single.islands == ({"algorithm": "nsga2", "crossover_rate": 0.5},)
    assert (single.population, single.archive, single.warm_start) == (18, 5, False)


def test_a_strategy_may_keep_to_some_mixes():
    path = write_study('mixes.wolves = "gwo,gwo"', 'strategies.few = { mixes = "wolves" }')
    assert list(read_study(path).configurations) == ["pair/ring", "wolves/ring", "wolves/few"]


def test_a_problem_may_have_its_own_name_budget_and_objectives():
    mine = '{ problem = "paper", name = "km", objectives = ["km", "tonnes"], evaluations = 50 }'
    problems = read_study(write_study(f'problems = ["zdt1", {mine}]')).problems
    assert {name: each.evaluations for name, each in problems.items()} == {"zdt1": 99, "km": 50}
    assert problems["km"].evaluator.objective_names == ("km", "tonnes")


def test_paths_start_from_the_study_file(tmp_path):
    (folder := tmp_path / "elsewhere").mkdir()
    write_problem(folder / "mine.py", "pass")
    (folder / "edges.py").write_text("def one(islands, rng):\n    return [(0, 1)]")
    changes = 'problems = "mine.py:it"', 'strategies.ring = { topology = "edges.py:one" }'
    study = read_study(write_study(*changes, path="elsewhere/study.toml"))
    assert study.configurations["pair/ring"].description["topology"] == "edges.py:one"
    assert (list(study.problems), Path.cwd()) == (["mine.py:it"], tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_a_file_is_read_as_windows_saves_it(encoding):
    text = f'Name = "露天矿迁移策略研究"{SMALL}'.replace("\n", "\r\n")
    Path("study.toml").write_bytes(text.encode(encoding))
    assert read_study(Path("study.toml")).name == "露天矿迁移策略研究"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("seed = 3", "unknown key 'seed'; did you mean 'seeds'?"),
        ("seeds = [1, 1]", "seeds has 1 twice"),
        ("seeds = [-1]", "seed -1 must be at least 0"),
        ("seeds = true", "seeds True must be a whole number or a [list]"),
        ("seeds = 100_000_000_000", "must give from 1 to 1,000,000 seeds"),
        ("seeds = ", "not valid TOML"),
        ("format = 2", "has format 2"),
        ("alpha = 5", "alpha 5 must be above 0 and below 1"),
        ("evaluations = 11", "pair/ring on zdt1: evaluations 11 is too few"),
        ("problems = []", "problems is empty"),
        ('problems = ["zdt1", "zdt1"]', "problems has 'zdt1' twice"),
        ('problems = ["zdt11"]', "did you mean 'zdt1'?"),
        ('problems = [{ problem = "zdt1", objectives = "km" }]', "is for mines"),
        ('mixes.pair = ["gwo", "nsga"]', "mixes.pair: islands 'nsga' is not known"),
        ("strategies.ring = { intervals = 2 }", "strategies.ring: unknown key 'intervals'"),
        ("strategies.ring = { archive = 900 }", "unknown key 'archive'"),
        ("strategies.ring = { mixes = [] }", "there is nothing to run"),
        ('strategies.ring = "ring"', "expected a table"),
        ('strategies.ring = { topology = "torus" }', "strategy 'ring': topology 'torus' does not"),
        ('strategies.ring = { selection = "gone.py:it" }', "cannot read"),
        ('comparisons = [{ first = "pair/rng", against = "x" }]', "did you mean 'pair/ring'?"),
        ('comparisons = [{ first = "pair/ring", against = "pair/ring" }]', "twice"),
    ],
)
def test_a_fault_is_named_before_anything_is_written(command, change, message):
    write_study(change)
    done = command("study study.toml --out out")
    assert done.returncode == 2
    assert done.stderr.startswith("error: study.toml")
    assert message in done.stderr
    assert not Path("out").exists()


def test_a_faulty_true_front_is_refused_at_once():
    write_problem(Path("own.py"), "return F\n    def true_front(self, points):\n        F = [1, 2]")
    with pytest.raises(InputError, match="true_front must return rows of 2 finite numbers"):
        read_study(write_study('problems = "own.py:it"'))


@pytest.mark.parametrize("name", ["example", "migration"])
def test_the_shipped_studies_have_seeds_enough_for_their_questions(name):
    study = read_study(ROOT / "benchmarks" / "studies" / f"{name}.toml")
    assert study.questions
    assert list(design_cautions(study)) == []


def test_the_study_in_the_docs_is_valid():
    text = (ROOT / "docs" / "studies.md").read_text(encoding="utf-8")
    Path("study.toml").write_text(re.search(r"```toml\n(.*?)```", text, re.DOTALL)[1])
    assert len(read_study(Path("study.toml")).configurations) == 8
