"""How far short of its minimums a mine must fall."""

from problem.mine.relaxation.amendments import owner_of
from problem.mine.relaxation.limits import DEMANDS
from problem.mine.relaxation.relaxation import Relaxation
from problem.mine.relaxation.search import best_flows
from problem.mine.relaxation.solver import on_failure, total
from problem.mine.scenario import Scenario


def least_shortfall_t(scenario: Scenario) -> float:
    """A bound on `shortfall_t`, for plans that keep every rule but the minimums."""
    with on_failure("No bound on shortfall_t was found"):
        model = Relaxation(scenario)
        model.enforce({limit for limit in model.allowances if limit.key not in DEMANDS})
        shortfalls = [
            model.program.largest([excess - (amount - owner_of(scenario, limit).min_t), 0 * excess])
            for limit, (amount, excess, _) in model.allowances.items()
            if limit.key == "min_t"
        ]
        if shortfalls:
            return max(best_flows(model, total(shortfalls)).bound, 0.0)
    return 0.0


def without_minimums(scenario: Scenario) -> Scenario:
    dumps = (dump.model_copy(update=dict.fromkeys(DEMANDS, 0.0)) for dump in scenario.dumps)
    return scenario.model_copy(update={"dumps": tuple(dumps)})
