"""An OpenMines mine built from its file, with or without its random events.

The file's own list of dispatchers is never read, because some of those call outside services.
"""

from math import inf

import numpy as np
from openmines.src.charging_site import ChargingSite
from openmines.src.dump_site import Dumper, DumpSite
from openmines.src.load_site import LoadSite, Shovel
from openmines.src.mine import Mine
from openmines.src.road import Road
from openmines.src.truck import Truck


class UnfilmedMine(Mine):
    def dump_frames(self, total_time):
        """OpenMines would write an animation's frames here, after the shift."""


class CalmTruck(Truck):
    def check_vehicle_availability(self):
        return 0  # minutes of repair

    def load(self, shovel):
        yield from super().load(shovel)
        self.truck_load = self.truck_capacity


class CalmRoad(Road):
    def road_jam_sampling(self, start, end):
        """No jams."""

    def check_availability(self, current_site, target_site):
        return False  # whether it is under repair


def build_mine(config, dispatcher, log_folder, *, events, only_trucks=None):
    """Trucks are named as in a pitwolf plan."""
    mine = UnfilmedMine(config["mine"]["name"], log_path=log_folder)
    mine.add_dispatcher(dispatcher)
    for site in config["load_sites"]:
        mine.add_load_site(load_site(site, events))
    for site in config["dump_sites"]:
        mine.add_dump_site(dump_site(site))
    mine.add_road(road(config["road"], events))
    mine.add_charging_site(depot(config["charging_site"], events, only_trucks))
    return mine


def delivered_tonnes(mine):
    """From the dumpers themselves, as the mine's own total is sampled only once a minute."""
    return sum(dumper.dumper_tons for site in mine.dump_sites for dumper in site.dumper_list)


def load_site(config, events):
    site = LoadSite(config["name"], config["position"])
    for each in config["shovels"]:
        shovel = Shovel(each["name"], each["tons"], each["cycle_time"], each["position_offset"])
        if not events:
            shovel.last_breakdown_time = inf  # the next one is counted from it
        site.add_shovel(shovel)
    site.add_parkinglot(**config["parkinglot"])
    return site


def dump_site(config):
    site = DumpSite(config["name"], config["position"])
    groups = (group for group in config["dumpers"] for _ in range(group["count"]))
    for number, group in enumerate(groups, 1):
        name = f"{site.name}-{number}"
        site.add_dumper(Dumper(name, group["cycle_time"], group["position_offset"]))
    site.add_parkinglot(**config["parkinglot"])
    return site


def road(config, events):
    return (Road if events else CalmRoad)(
        np.array(config["l2d_road_matrix"]),
        np.array(config["d2l_road_matrix"]),
        config["charging_to_load_road_matrix"],
        config.get("road_event_params"),
    )


def depot(config, events, only_trucks):
    site = ChargingSite(config["name"], config["position"])
    for kind in config["trucks"]:
        for number in range(1, kind["count"] + 1):
            name = f"{kind['type']}-{number}"
            if only_trucks is None or name in only_trucks:
                truck = (Truck if events else CalmTruck)(name, kind["capacity"], kind["speed"])
                site.add_truck(truck)
    return site
