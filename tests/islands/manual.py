"""The examples in docs/migration.md."""

import re
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs" / "migration.md").read_text(encoding="utf-8")
_, OWN_FILE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
COMMANDS = re.findall(r"^pitwolf (run .*)", PAGE, re.MULTILINE)
