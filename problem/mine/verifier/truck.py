"""Replays one truck, row by row: what it carries, where it drives and who serves it."""

from typing import get_args

from problem.mine.scenario import Material, TruckType
from problem.mine.schedule import DRIVES, Activity
from problem.mine.verifier.energy import Energy
from problem.mine.verifier.site import Leg, Site, loading_minutes
from problem.mine.verifier.timeline import check_timeline
from problem.mine.verifier.tolerances import COLUMN, agrees
from problem.mine.verifier.verdict import Booking, Load, Server, TruckLog, Violation, figure

MATERIALS = get_args(Material)


def replay(site: Site, truck: TruckType, rows: list[Activity]) -> TruckLog:
    log = TruckLog(truck, rows)
    state = Truck(site, log)
    check_timeline(site, log, [state.perform(row) for row in rows])
    state.finish(rows[-1])
    return log


class Truck:
    """A method an activity. Each returns the minutes that its row must take, if that is fixed.

    After a violation the replay carries on as the schedule meant it, so that later ones show too.
    """

    def __init__(self, site: Site, log: TruckLog) -> None:
        self.site = site
        self.log = log
        self.report = log.report
        self.type = log.type
        self.energy = Energy(log)
        self.cargo: Load | None = None
        self.has_charged = False  # since it last drove

    def perform(self, row: Activity) -> float | None:
        if row.activity not in DRIVES:
            self.check_stands_still(row)
        method = "take_break" if row.activity == "break" else row.activity  # a Python keyword
        minutes: float | None = getattr(self, method)(row)
        self.energy.check_battery_column(row)
        return minutes

    def finish(self, last: Activity) -> None:
        if last.activity == "charge":
            self.check_has_charged(last, "ends at")
        self.energy.check_handover(last)

    def empty(self, row: Activity) -> float | None:
        self.check_is_empty(row, "drive empty")
        self.check_has_charged(row, "leaves")
        is_drive_back = (row.origin, row.destination) in self.site.hauls
        if is_drive_back and not self.site.has_something_down(row.origin, row.start_min):
            message = (
                f"an empty truck may drive back from {row.origin} to {row.destination} "
                f"only while {row.origin} or one of its shovels is down"
            )
            self.report(row, "road", message)
        return self.drive(row, self.site.empty_legs)

    def haul(self, row: Activity) -> float | None:
        self.check_is_loaded(row)
        return self.drive(row, self.site.hauls)

    def load(self, row: Activity) -> float | None:
        if self.cargo is not None:
            self.report(row, "cargo", f"cannot load while it carries {self.cargo.material}")
        face = self.site.faces.get(row.origin)
        if face is None:
            self.report(row, "place", f"loads at {row.origin}, which is not a face")
            return None
        if row.material not in MATERIALS:
            self.report(row, "material", f"loads {row.material!r}, which is neither ore nor waste")
        self.cargo = Load(row, face, row.material, self.type.payload_t)
        self.log.loads.append(self.cargo)
        self.check_cargo_columns(row, self.cargo)
        shovel = self.site.shovels.get(row.slot)
        if shovel is None or shovel.face != face.name:
            self.report(row, "slot", f"{face.name} has no shovel {row.slot!r}")
            return None
        if shovel.trucks and self.type.name not in shovel.trucks:
            message = f"{shovel.name} loads only {', '.join(shovel.trucks)}, not {self.type.name}"
            self.report(row, "shovel_trucks", message)
        minutes = loading_minutes(shovel, self.type)
        self.log.bookings.append(Booking(row, Server("shovel", shovel.name, face.name), minutes))
        return minutes

    def unload(self, row: Activity) -> float | None:
        self.check_is_loaded(row)
        cargo, self.cargo = self.cargo, None
        dump = self.site.dumps.get(row.origin)
        if dump is None:
            self.report(row, "place", f"unloads at {row.origin}, which is not a dump")
            return None
        if cargo is not None:
            self.log.deliveries.append(Load(row, cargo.face, cargo.material, cargo.tonnes))
            if cargo.material != dump.material:
                message = f"unloads {cargo.material!r} at {dump.name}, which takes {dump.material}"
                self.report(row, "material", message)
        self.book_numbered(row, Server("bay", row.slot, dump.name), dump.bays, dump.unload_min)
        return dump.unload_min

    def charge(self, row: Activity) -> float | None:
        self.check_is_empty(row, "charge")
        charger = self.site.chargers.get(row.origin)
        if charger is None:
            self.report(row, "place", f"charges at {row.origin}, which is not a charger")
            self.log.charging_min += length(row)
            self.has_charged |= length(row) > 0
            return None
        minutes = charger.swap_min or length(row)
        self.log.charging_min += minutes
        self.book_numbered(row, Server("pile", row.slot, charger.name), charger.piles, minutes)
        self.has_charged |= self.energy.charge(row, charger, minutes)
        return charger.swap_min

    def maintenance(self, row: Activity) -> float:
        self.check_is_empty(row, "stop for maintenance")
        self.log.maintenance_min += self.type.maintenance_min
        return self.type.maintenance_min

    def take_break(self, row: Activity) -> float | None:
        self.check_is_empty(row, "take a break")
        if rest := self.site.breaks.get(row.slot):
            return rest.minutes
        self.log.violations.append(Violation.unknown(row, "break", row.slot, self.site.breaks))
        return None

    def wait(self, row: Activity) -> None:
        self.log.queueing_min += length(row)
        if self.cargo is None:
            self.check_is_empty(row, "wait")
        else:
            # A waiting truck need not repeat what it carries.
            material, tonnes = row.material or self.cargo.material, row.tonnes or self.cargo.tonnes
            self.check_cargo_columns(row._replace(material=material, tonnes=tonnes), self.cargo)

    def drive(self, row: Activity, legs: dict[tuple[str, str], Leg]) -> float | None:
        self.has_charged = False
        leg = legs.get((row.origin, row.destination))
        if leg is None:
            self.report_no_road(row)
            return None
        if not agrees(row.km, leg.km, COLUMN):
            message = f"{row.origin} to {row.destination} is {figure(leg.km)} km"
            self.report(row, "km", f"{message}, not {figure(row.km)}")
        minutes = leg.minutes(self.type)
        self.log.driving_min += minutes
        self.log.km += leg.km
        if leg.loaded:
            self.log.loaded_km += leg.km
        self.energy.use(row, leg.energy(self.type))
        return minutes

    def report_no_road(self, row: Activity) -> None:
        who = "a loaded truck" if row.activity == "haul" else "an empty truck"
        message = f"{who} has no road from {row.origin} to {row.destination}"
        if charger := self.site.chargers.get(row.origin) or self.site.chargers.get(row.destination):
            message += f"; {charger.name} is reached only from {charger.dump}, and left only for it"
        self.report(row, "road", message)
        self.energy.battery_column_is_wrong = True  # the leg's energy is unknown

    def book_numbered(self, row: Activity, server: Server, available: int, minutes: float) -> None:
        number = whole_number(server.slot)
        if number is not None and 1 <= number <= available:
            same_however_written = Server(server.kind, str(number), server.place)
            self.log.bookings.append(Booking(row, same_however_written, minutes))
        else:
            message = f"{server.place} has no {server.kind} {server.slot!r}"
            self.report(row, "slot", f"{message}: it has {available}, numbered from 1")

    def check_has_charged(self, row: Activity, action: str) -> None:
        charger = self.site.chargers.get(row.origin)
        if charger and not self.has_charged:
            message = f"{action} {charger.name} without having charged"
            if charger.power_kw and charger.connect_min:
                message += f"; the first {figure(charger.connect_min)} min of a charge add nothing"
            self.report(row, "charging", message)

    def check_stands_still(self, row: Activity) -> None:
        if row.destination != row.origin:
            message = f"moves from {row.origin} to {row.destination} during a {row.activity} row"
            self.report(row, "place_gap", message)
        if not agrees(row.km, 0, COLUMN):
            self.report(row, "km", f"this {row.activity} covers 0 km, not {figure(row.km)}")

    def check_is_empty(self, row: Activity, action: str) -> None:
        if self.cargo is not None:
            self.report(row, "cargo", f"cannot {action} while it carries {self.cargo.material}")
            return
        if row.material:
            self.report(row, "material", f"is empty, but the row says {row.material!r}")
        if not agrees(row.tonnes, 0, COLUMN):
            self.report(row, "payload", f"is empty, but the row says {figure(row.tonnes)} t")

    def check_is_loaded(self, row: Activity) -> None:
        if self.cargo is None:
            self.report(row, "cargo", f"has nothing to {row.activity}: it has not loaded")
        else:
            self.check_cargo_columns(row, self.cargo)

    def check_cargo_columns(self, row: Activity, cargo: Load) -> None:
        if row.material != cargo.material:
            message = f"loaded {cargo.material!r}, but this {row.activity} says {row.material!r}"
            self.report(row, "material", message)
        if not agrees(row.tonnes, cargo.tonnes, COLUMN):
            message = f"must carry its full payload of {figure(cargo.tonnes)} t"
            self.report(row, "payload", f"{message}, not {figure(row.tonnes)}")


def length(row: Activity) -> float:
    return max(row.end_min - row.start_min, 0.0)


def whole_number(text: str) -> int | None:
    """A spreadsheet may write 1 as "01" or "1.0"."""
    try:
        number = float(text)
    except ValueError:
        return None
    return int(number) if number.is_integer() else None
