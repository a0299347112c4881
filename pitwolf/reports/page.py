"""Rendering any page: a template that extends page.html, with everything it needs inside it."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from pitwolf.figures import number
from pitwolf.reports.measures import roughly
from pitwolf.reports.wording import tidied


def render(template: str, **context: Any) -> bytes:
    """All that is passed in is escaped, so users' names stay text."""
    # A path that is not valid UTF-8 may be the problem's name.
    return _environment().get_template(template).render(context).encode("utf-8", "replace")


@cache
def _environment() -> Environment:
    """It keeps the templates that it has compiled, which is most of a small page's cost."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"asset": _asset, "plotly": Markup(get_plotlyjs())}
    environment.filters |= {"number": number, "roughly": roughly, "percent": "{:.0%}".format}
    environment.filters["tidied"] = tidied
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath(name).read_text(encoding="utf-8"))
