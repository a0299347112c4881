from pathlib import Path

from tests.pitwolf.studies.studies import write_study

HOSTILE = "=</script><b>露天"


def test_every_view_draws_offline_and_names_stay_text(command, opened):
    plan = f'comparisons = {{ first = "pair/{HOSTILE}", against = "pair/ring" }}'
    strategy = f'strategies."{HOSTILE}" = {{ topology = "isolated" }}'
    write_study(strategy, plan, "seeds = 6", 'problems = ["zdt1", "dtlz2"]')
    assert command("study study.toml --out out --actors 0").returncode == 0
    with opened(Path("out").absolute()) as page:
        for part in ("#answers", "#critical-difference", "#boxes", "#curves", "#tables"):
            assert HOSTILE in page.text_content(part)
        assert page.locator("#curves .js-fill").count() == 2
        assert page.locator("#flows .sankey-node").count() == 4

        page.select_option("#problem", "dtlz2")
        page.select_option("#indicator", "evaluations to target")
        assert "not reached" in page.text_content("#boxes")
        assert "Ranking by evaluations to target on dtlz2" in page.text_content("#tables")
        page.select_option("#configuration", f"pair/{HOSTILE}")
        assert page.text_content("#flow-totals") == "No migrant reached another island."
        with page.expect_download() as saving:
            page.click("[data-saves=boxes]")
        assert saving.value.path().read_text(encoding="utf-8").startswith("<svg")
