"""cluster.yaml and its page, so that the tests use the very words that users are given."""

import re
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).parents[2]


def examples(heading, page="cluster.md"):
    """The blocks of code from the heading to the end of the page."""
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"```\w+\n(.*?)```", text[text.index(f"# {heading}\n") :], re.DOTALL)


def example(heading, page="cluster.md"):
    return examples(heading, page)[0]


def shipped_configuration():
    return yaml.safe_load((CHECKOUT / "cluster.yaml").read_text(encoding="utf-8"))
