import pytest

from problem.mine.io.scenarios import read_scenario, write_scenario
from problem.mine.scenario import Noise, Scenario
from tests.problem.mine.io.mines import DOCUMENT, MINE, TABLES, refusal, save_folder, saved

NOISE = Noise(load_cv=0.4, truck_breakdowns=0, repair_min=90)


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("form", ["mine.toml", "mine.xlsx", "mine"])
def test_noise_survives_every_form(tmp_path, form, lang):
    mine = Scenario(**DOCUMENT, noise=NOISE)
    write_scenario(mine, tmp_path / form, explain=True, lang=lang)
    assert read_scenario(tmp_path / form) == mine


@pytest.mark.parametrize(
    "tables",
    [
        {"noise": "Load CV,40%\ntruck_breakdowns,0\nRepair time (h),1.5"},
        {"noise": "load_cv,truck_breakdowns,repair_min\n0.4,0,1:30"},
        {"scenario": TABLES["scenario"] + "noise.load_cv,0.4\ntruck_breakdowns,0\nrepair_min,90"},
    ],
)
def test_noise_is_read_as_prices_are(tmp_path, tables):
    assert read_scenario(save_folder(tmp_path, **tables)).noise == NOISE


def test_a_noise_survey_is_left_unread(tmp_path, caplog):
    assert read_scenario(save_folder(tmp_path, noise="place,dB\nCrusher,96")) == MINE
    assert "noise.csv: not read" in caplog.text


def test_a_spread_beyond_the_mean_is_refused(tmp_path):
    message = refusal(saved(tmp_path, {"noise": {"travel_cv": 15}}))
    assert "noise, key travel_cv: 15 must be at most 1" in message
