"""What a stored plan asks of the mine, and what it costs. Quick enough for a whole front."""

from problem.mine.review.costs import Account, account, diesel_account, diesel_twins
from problem.mine.review.usage import Site
from problem.mine.review.work import Roadbook, Work

__all__ = ["Account", "Roadbook", "Site", "Work", "account", "diesel_account", "diesel_twins"]
