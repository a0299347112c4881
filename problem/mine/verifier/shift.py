"""Verifies a whole shift: each truck alone, then what they share."""

from collections.abc import Iterable
from math import inf

from problem.mine.scenario import Scenario
from problem.mine.schedule import Activity
from problem.mine.verifier.accounts import compute_kpis
from problem.mine.verifier.limits import check_limits
from problem.mine.verifier.rows import rows_by_truck
from problem.mine.verifier.servers import check_servers
from problem.mine.verifier.site import Site
from problem.mine.verifier.truck import replay
from problem.mine.verifier.verdict import Verdict


def verify(scenario: Scenario, activities: Iterable[Activity]) -> Verdict:
    """Names every rule that the schedule breaks, and recomputes its KPIs from the scenario.

    Trucks' rows may be interleaved. The tonnes, km and battery columns are checked, never trusted.
    """
    site = Site(scenario)
    trucks, violations = rows_by_truck(site, activities)
    logs = [replay(site, site.types[rows[0].type], rows) for rows in trucks]
    violations += (violation for log in logs for violation in log.violations)
    violations += check_servers(scenario, (booking for log in logs for booking in log.bookings))
    violations += check_limits(scenario, logs)
    violations.sort(key=lambda found: inf if found.time_min is None else found.time_min)
    return Verdict(violations, compute_kpis(scenario, logs))
