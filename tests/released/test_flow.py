from importlib import import_module

from tests.problem.mine.relaxation.mines import shuttle


def test_there_are_no_trade_offs_where_only_fractions_of_trips_would_do():
    """The blend needs a third of the loads from one face, and there are two loads."""
    blend = {"grade_target": {"fe": 31}, "grade_tolerance": {"fe": 0.1}}
    mine = shuttle(
        dump={"min_t": 100, "max_t": 100} | blend,
        faces=[{"name": face, "grade": {"fe": fe}} for face, fe in (("F", 30), ("G", 33))],
        shovels=[{"name": f"S{face}", "face": face, "load_min": 4} for face in "FG"],
        roads=[{"face": face, "dump": "D", "km": 2} for face in "FG"],
    )
    assert import_module("problem.mine.flow").trade_offs(mine, ["km"]) == []
