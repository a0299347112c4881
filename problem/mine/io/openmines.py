"""Reading the JSON mine files of the OpenMines simulator."""

import json
from pathlib import Path
from typing import Annotated, Any

from pydantic import AliasChoices, BaseModel, Field, ValidationError

from problem.errors import InputError
from problem.mine.io.draft import Draft, refuse_oversized
from problem.mine.io.schema import FILE_LIMITS
from problem.mine.io.toml_form import draft_of
from problem.mine.scenario import Amount, Count, Name, Positive, Text
from problem.tables.faults import Faults, shown, warn
from problem.tables.text import read_text


class _Truck(BaseModel):
    type: Name
    count: Count
    capacity: Positive
    speed: Positive


class _Depot(BaseModel):
    trucks: list[_Truck]


class _Shovel(BaseModel):
    name: Name
    tons: Positive
    cycle_time: Positive


class _LoadSite(BaseModel):
    name: Name
    shovels: list[_Shovel]


class _Dumpers(BaseModel):
    count: Annotated[Count, Field(ge=1)]
    cycle_time: Positive


class _DumpSite(BaseModel):
    name: Name
    dumpers: list[_Dumpers] = Field(min_length=1)


class _Roads(BaseModel):
    # In km, indexed [load site][dump site]. Older files have one matrix for both ways.
    l2d_road_matrix: list[list[Amount]] = Field(
        validation_alias=AliasChoices("l2d_road_matrix", "road_matrix")
    )
    d2l_road_matrix: list[list[Amount]] = Field(
        validation_alias=AliasChoices("d2l_road_matrix", "road_matrix")
    )
    charging_to_load_road_matrix: list[Amount]


class _Title(BaseModel):
    name: Text = ""


class _Mine(BaseModel):
    mine: _Title = _Title()
    charging_site: _Depot
    load_sites: list[_LoadSite]
    dump_sites: list[_DumpSite]
    road: _Roads
    sim_time: Positive


def read_openmines(path: Path) -> Draft:
    mine = _parse(path)
    _check_shapes(mine, path)
    sites = zip(mine.load_sites, mine.road.charging_to_load_road_matrix, strict=True)
    document = {
        "name": mine.mine.name,
        "shift_min": mine.sim_time,
        "objectives": ["tonnes", "wait_min"],
        "faces": [{"name": site.name, "start_km": km} for site, km in sites],
        "shovels": [
            {"name": each.name, "face": site.name, "rate_t_per_min": each.tons / each.cycle_time}
            for site in mine.load_sites
            for each in site.shovels
        ],
        "dumps": [_dump(site, path) for site in mine.dump_sites],
        "roads": [
            {
                "face": face.name,
                "dump": dump.name,
                "km": mine.road.l2d_road_matrix[row][column],
                "return_km": mine.road.d2l_road_matrix[row][column],
            }
            for row, face in enumerate(mine.load_sites)
            for column, dump in enumerate(mine.dump_sites)
        ],
        "trucks": [_truck_type(truck) for truck in mine.charging_site.trucks],
    }
    return draft_of(document, f"{path} as converted")


def _parse(path: Path) -> _Mine:
    text = read_text(path, FILE_LIMITS.megabytes)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as failure:
        raise InputError(f"{path}: not valid JSON: {failure}") from failure
    if not isinstance(content, dict) or "load_sites" not in content:
        raise InputError(f"{path}: not an OpenMines mine, as it has no load_sites")
    try:
        return _Mine.model_validate(content)
    except ValidationError as failure:
        faults = Faults()
        for error in failure.errors():
            value = "" if error["type"] == "missing" else f", not {shown(error['input'])}"
            faults.add(f"{path}, {'.'.join(map(str, error['loc']))}", error["msg"] + value)
        faults.raise_any()
        raise


def _check_shapes(mine: _Mine, path: Path) -> None:
    faces, dumps = len(mine.load_sites), len(mine.dump_sites)
    refuse_oversized("roads", faces * dumps, f"{path}, road")
    faults = Faults()
    for name, rows in mine.road:
        place = f"{path}, road.{name}"
        if len(rows) != faces:
            faults.add(place, f"it has {len(rows)} entries for {faces} load sites")
        for index, row in enumerate(rows):
            if isinstance(row, list) and len(row) != dumps:
                faults.add(f"{place}.{index}", f"it has {len(row)} entries for {dumps} dump sites")
    faults.raise_any()


def _dump(site: _DumpSite, path: Path) -> dict[str, Any]:
    bays = sum(group.count for group in site.dumpers)
    unload_min = site.dumpers[0].cycle_time
    if any(group.cycle_time != unload_min for group in site.dumpers):
        unload_min = bays / sum(group.count / group.cycle_time for group in site.dumpers)
        warn(
            str(path),
            f"the dumpers at {site.name!r} differ; each bay gets {unload_min:g} minutes, "
            "which unloads as many trucks an hour",
        )
    return {"name": site.name, "unload_min": unload_min, "bays": bays}


def _truck_type(truck: _Truck) -> dict[str, Any]:
    return {
        "name": truck.type,
        "count": truck.count,
        "payload_t": truck.capacity,
        "loaded_kmh": truck.speed,
        "empty_kmh": truck.speed,
        "power": "diesel",
    }
