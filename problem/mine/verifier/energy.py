"""One truck's energy: what driving uses, what charging puts back, and what must be left."""

from math import isclose

from problem.mine.scenario import Charger
from problem.mine.schedule import Activity
from problem.mine.verifier.battery import Battery
from problem.mine.verifier.verdict import Draw, Swap, TruckLog, figure


class Energy:
    def __init__(self, log: TruckLog) -> None:
        self.log = log
        self.report = log.report
        self.type = log.type
        self.battery = Battery.of(log.type)
        self.battery_column_is_wrong = False

    def use(self, row: Activity, energy: float) -> None:
        if self.type.power == "diesel":
            self.log.litres += max(energy, 0.0)
        elif self.battery is not None:
            self.log.kwh += self.battery.draw(energy)
            if self.battery.is_below(self.type.reserve_kwh):
                message = (
                    f"reaches {row.destination} with {figure(self.battery.kwh)} kWh, "
                    f"under its reserve of {figure(self.type.reserve_kwh)}"
                )
                self.report(row, "reserve", message)

    def charge(self, row: Activity, charger: Charger, minutes: float) -> bool:
        """Returns whether the row counts as a charge: a swap, or longer than connecting takes."""
        if self.battery is None:
            self.report(row, "charging", f"charges, but {self.type.name} has no battery")
            return minutes > 0
        if charger.power_kw is None:
            self.log.swaps.append(Swap(row, self.battery.swap()))
            return True
        drawing_min = 0 if isclose(minutes, charger.connect_min) else minutes - charger.connect_min
        if excess := self.battery.charge(charger.power_kw, max(drawing_min, 0)):
            message = (
                f"{figure(drawing_min)} min at {figure(charger.power_kw)} kW is {figure(excess)} "
                f"kWh more than its {figure(self.battery.full_kwh)} kWh battery has room for"
            )
            self.report(row, "overcharge", message)
        if drawing_min > 0:
            self.log.draws.append(Draw(row, row.start_min + charger.connect_min, charger.power_kw))
        return drawing_min > 0

    def check_handover(self, last: Activity) -> None:
        """Without an end_kwh the reserve is the limit, and every leg has been held to that."""
        end_kwh = self.type.end_kwh
        if self.battery is not None and end_kwh is not None and self.battery.is_below(end_kwh):
            message = f"ends with {figure(self.battery.kwh)} kWh"
            self.report(last, "end_kwh", f"{message}, under its end_kwh of {figure(end_kwh)}")

    def check_battery_column(self, row: Activity) -> None:
        """One slip makes all later figures wrong, so only the first of a run is reported."""
        if self.battery is None or row.battery_kwh is None:
            return
        was_wrong = self.battery_column_is_wrong
        self.battery_column_is_wrong = not self.battery.could_hold(row.battery_kwh)
        if self.battery_column_is_wrong and not was_wrong:
            message = f"has {figure(self.battery.kwh)} kWh after this {row.activity}"
            self.report(row, "battery", f"{message}, not {figure(row.battery_kwh)}")
