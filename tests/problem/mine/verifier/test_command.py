import json

from problem.mine.io.schedules import write_schedule
from tests.problem.mine.verifier.cases import WORKED_FILES, WORKED_ROWS, edited

SCENARIO, SCHEDULE = WORKED_FILES


def test_a_valid_schedule_exits_0_whatever_the_letter_case_of_its_names(pitwolf, tmp_path):
    (tmp_path / "typed.csv").write_bytes(SCHEDULE.read_bytes().replace(b"Crusher", b"CRUSHER"))
    result = pitwolf("verify", SCENARIO, tmp_path / "typed.csv")
    assert result.returncode == 0
    assert result.stdout.startswith("Valid")
    assert "276.75" in result.stdout


def test_an_invalid_schedule_exits_1_with_its_violations(pitwolf, tmp_path):
    write_schedule(edited(WORKED_ROWS, 1, km=1), tmp_path / "short.csv")
    result = pitwolf("verify", SCENARIO, tmp_path / "short.csv", "--json")
    answer = json.loads(result.stdout)
    assert (result.returncode, answer["valid"], answer["kpis"]["km"]) == (1, False, 7.5)
    assert answer["violations"] == [
        {"rule": "km", "truck": "EV-1", "time_min": 4, "message": "North to Crusher is 2 km, not 1"}
    ]


def test_a_missing_schedule_exits_2_with_one_message(pitwolf, tmp_path):
    result = pitwolf("verify", SCENARIO, tmp_path / "absent.csv")
    assert result.returncode == 2
    assert "absent.csv" in result.stderr
    assert "Traceback" not in result.stderr
