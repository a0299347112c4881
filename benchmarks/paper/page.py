"""Putting what was measured between a page's markers, and leaving its prose alone."""

from collections.abc import Mapping


def filled(page: str, blocks: Mapping[str, str]) -> str:
    """Each block replaces whatever is between <!-- NAME --> and <!-- /NAME -->."""
    for name, block in blocks.items():
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        before, _, rest = page.partition(opening)
        _, found, after = rest.partition(closing)
        if not found:
            raise SystemExit(f"the page needs {opening} and then {closing}")
        page = f"{before}{opening}\n\n{block}\n\n{closing}{after}"
    return page
