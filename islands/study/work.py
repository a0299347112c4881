"""What happens inside a study's worker: unpack a request, run the cell, pack its outcome."""

import ray

from islands.runtime.parcel import Parcel, StrategyParcel
from islands.runtime.work import scratch_folder
from islands.study.cell import run_cell
from islands.study.design import Cell
from migration import wire
from problem.evaluation import Evaluator


class CellWork:
    def prepare(self, request: bytes) -> bytes:
        problems, strategies = wire.unpack(request)
        self._evaluators = {
            name: Evaluator(Parcel(*parcel).open(scratch_folder() / f"problem-{number}"))
            for number, (name, parcel) in enumerate(problems.items())
        }
        self._strategies = {
            name: StrategyParcel(*parcel).open(scratch_folder() / f"configuration-{number}")
            for number, (name, parcel) in enumerate(strategies.items())
        }
        for evaluator in self._evaluators.values():
            evaluator.prepare()
        return wire.pack(ray.util.get_node_ip_address())

    def run(self, request: bytes) -> bytes:
        fields, evaluations = wire.unpack(request)
        cell = Cell(*fields)
        evaluator, strategy = self._evaluators[cell.problem], self._strategies[cell.configuration]
        outcome = run_cell(evaluator, strategy, evaluations, cell.seed)
        return wire.pack(outcome._asdict() | {"node": ray.util.get_node_ip_address()})
