"""The answer of `pitwolf stress`, for the terminal."""

from dataclasses import asdict, astuple

from problem.mine.stress import Outlook, Spread


def to_text(outlook: Outlook, name: str) -> str:
    noise = (f"{key.replace('_', '-')} {value:g}" for key, value in asdict(outlook.noise).items())
    lines = [
        f"{name}, replayed {outlook.replays:,} times with seed {outlook.seed}.",
        f"Assumed noise: {', '.join(noise)}.",
        "",
        _line(["planned", "P10", "P50", "P90"], ""),
        *(_spread(spread, kpi) for kpi, spread in outlook.kpis.items()),
        _spread(outlook.overrun_min, "minutes past the shift to finish every trip"),
    ]
    if outlook.spare_kwh:
        lines.append(_spread(outlook.spare_kwh, "kWh above the reserve in the lowest battery"))
    lines += [
        _spread(dump.tonnes, f"tonnes at {place}")
        for place, dump in outlook.dumps.items()
        if dump.tonnes.planned
    ]
    chances = [
        (dump.chance_below_min, f"{place} gets less than its {dump.min_t:,.10g} t")
        for place, dump in outlook.dumps.items()
        if dump.min_t
    ]
    if outlook.spare_kwh:
        chances.append((outlook.chance_below_reserve, "a battery goes under its reserve"))
    if chances:
        lines += ["", "The chance that", *(f"{share:>11.1%}  {what}" for share, what in chances)]
    return "\n".join(lines)


def _spread(spread: Spread, label: str) -> str:
    return _line([f"{value:,.1f}" for value in astuple(spread)], label)


def _line(cells: list[str], label: str) -> str:
    """The label comes last, so that names of any length and script leave the figures aligned."""
    return f"{''.join(f' {cell:>10}' for cell in cells)}  {label}".rstrip()
