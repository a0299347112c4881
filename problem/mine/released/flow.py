from problem.mine.relaxation import Flows, bounds, trade_offs, why_infeasible
