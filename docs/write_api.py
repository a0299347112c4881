"""Writes api.md from the docstrings. From the repository's root: python docs/write_api.py"""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import pitwolf
from islands import Result

PAGE = Path(__file__).with_name("api.md")
OPENING = """# API reference

The names that `import pitwolf` gives, and the `Result` of `optimize`.
[From Python](python.md) is a worked example, and [Scenarios](scenarios.md#keys) lists the fields
of `Scenario`. `python docs/write_api.py` makes this page from the docstrings."""


def page() -> str:
    entries = {name: getattr(pitwolf, name) for name in pitwolf.__all__} | {"Result": Result}
    blocks = (block for name, entry in entries.items() for block in describe(name, entry, "##"))
    return "\n\n".join([OPENING, *blocks]) + "\n"


def describe(name: str, entry: object, heading: str) -> Iterator[str]:
    yield f"{heading} `{name}`"
    if inspect.isfunction(entry):
        call = textwrap.wrap(name + parameters(entry), 100, subsequent_indent="    ")
        yield textwrap.indent("\n".join(call), "    ")
    yield markdown(inspect.getdoc(entry))
    for member, value in vars(entry).items() if inspect.isclass(entry) else ():
        is_code = inspect.isfunction(value) or isinstance(value, property | cached_property)
        if is_code and not member.startswith("_"):
            yield from describe(f"{name}.{member}", value, f"{heading}#")


def parameters(function: object) -> str:
    """Without their types, which the text gives in words."""
    given = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    return str(inspect.Signature(bare))


def markdown(docstring: str) -> str:
    """Lines of the form `name, other: meaning` become a list."""
    return re.sub(r"^([a-z_]+(?:, [a-z_]+)*): ", r"- `\1`: ", docstring, flags=re.MULTILINE)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
