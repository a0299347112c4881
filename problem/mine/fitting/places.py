"""Where each shovel stands, and what each dump takes."""

from collections import Counter
from collections.abc import Iterable
from statistics import mode

from problem.mine.fitting.cycles import Cycle, Notes, grouped
from problem.mine.fitting.vocabulary import material_of
from problem.mine.scenario import DEPOT, Material


def settled(
    cycles: list[Cycle], others: Iterable[Cycle], notes: Notes
) -> tuple[list[Cycle], list[Cycle]]:
    """The shift's cycles and the others, under the names of the scenario's places.

    A scenario's shovel cannot move, and one in two places would load twice as fast as it can.
    So each stays at the face where it loaded most.
    """
    worked = {
        shovel: Counter(cycle.face for cycle in own if cycle.face)
        for shovel, own in grouped(cycles, lambda cycle: cycle.shovel).items()
    }
    homes = {
        shovel: mode(faces.elements()) if faces else shovel for shovel, faces in worked.items()
    }
    if moved := sorted(shovel for shovel, faces in worked.items() if len(faces) > 1):
        loads = sum(worked[shovel].total() - worked[shovel][homes[shovel]] for shovel in moved)
        notes.repairs.append(
            f"A shovel that moved ({', '.join(moved)}) is kept at the face where it loaded most, "
            f"with the {loads:,} {'load' if loads == 1 else 'loads'} from elsewhere."
        )
    taken = {DEPOT, *(cycle.dump for cycle in cycles)}
    faces = {face: f"{face} (face)" if face in taken else face for face in homes.values()}
    dumps = {DEPOT: f"{DEPOT} (dump)"}

    def renamed(cycle: Cycle, face: str) -> Cycle:
        dump, previous = (dumps.get(name, name) for name in (cycle.dump, cycle.previous_dump))
        return cycle._replace(face=faces[face], dump=dump, previous_dump=previous)

    return (
        [renamed(cycle, homes[cycle.shovel]) for cycle in cycles],
        [renamed(cycle, cycle.face) for cycle in others if cycle.face in faces],
    )


def materials(cycles: list[Cycle], notes: Notes) -> dict[str, Material]:
    """By dump: what the log says of most of its loads, or else what its name suggests."""
    by_dump = dict(sorted(grouped(cycles, lambda cycle: cycle.dump).items()))
    logged = {dump: material_of(mode(own.material for own in by_dump[dump])) for dump in by_dump}
    known = {dump: logged[dump] or material_of(dump) for dump in by_dump}
    otherwise: Material = "waste" if "ore" in known.values() else "ore"
    found = {dump: material or otherwise for dump, material in known.items()}
    if guessed := grouped((dump for dump in found if not logged[dump]), found.__getitem__):
        lists = (f"{material} at {', '.join(dumps)}" for material, dumps in sorted(guessed.items()))
        notes.assumptions.append(f"material, from the dumps' names: {'; '.join(lists)}.")
    return found
