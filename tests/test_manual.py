"""Every Python example in the README and the manual runs, and the API reference is current."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLES = {
    page.name: re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
PRINTED = {
    "running.md": r"\(500, 2\) \(500, 30\) 20000\n",
    "migration.md": r"(. to .: \d+ of \d+ accepted\n){2}",
    "python.md": r"1 trucks: \D.*\n2 trucks: .*\n3 trucks: \d+, using",
}


@pytest.mark.parametrize("page", [page for page, examples in EXAMPLES.items() if examples])
def test_the_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for example in EXAMPLES[page]:
        exec(compile(example, page, "exec"), names)
    printed = capsys.readouterr().out
    assert bool(printed) == any("print(" in example for example in EXAMPLES[page])
    assert re.search(PRINTED.get(page, ""), printed)


def test_the_api_reference_is_current():
    script = runpy.run_path(str(ROOT / "docs/write_api.py"))
    stored = script["PAGE"].read_text(encoding="utf-8")
    assert stored == script["page"](), "run: python docs/write_api.py"
