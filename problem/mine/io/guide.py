"""What a template says of each table and key, taken from the scenario's own classes."""

from math import inf

from problem.mine.io.schema import MODELS, fields
from problem.mine.kpis import KPIS


def describe_table(table: str) -> str:
    return MODELS[table].__doc__ or ""


def describe_key(table: str, key: str) -> str:
    field = fields(table)[key]
    sentences = [field.description or ""]
    if key == "objectives":
        sentences.append(f"Choose from {', '.join(KPIS)}. Default: {', '.join(field.default)}.")
    elif field.is_required():
        sentences.append("Required.")
    elif field.default not in (None, "", {}):
        sentences.append(f"Default: {'no limit' if field.default == inf else field.default}.")
    return " ".join(sentences)
