#!/bin/sh
# Plan an OpenMines mine, and replay the plan inside OpenMines. docs/openmines.md has the method.
# OpenMines pins old libraries, so it gets an environment of its own, which needs Python 3.11.
set -eu
mine=${1:?usage: openmines.sh MINE.json [WORK_FOLDER]}
work=${2:-$(mktemp -d)}

if [ ! -e "$work/installed" ]; then
    python3.11 -m venv "$work/env"
    "$work/env/bin/pip" install -q numpy==1.25.0 scipy==1.10.1 simpy==4.0.2 matplotlib==3.7.2
    # Its other requirements serve its learned and language-model dispatchers.
    "$work/env/bin/pip" install -q --no-deps openmines==0.2.0
    touch "$work/installed"
fi

pitwolf run "$mine" --actors 0 --out "$work/run" --force >&2
pitwolf plan "$work/run" --weight wait_min=0 --out "$work/plan.json" >&2
here=$(dirname "$0")
seconds=$(PYTHONPATH="$here/.." "$(dirname "$(command -v pitwolf)")/python" -m benchmarks.simulator "$mine")
"$work/env/bin/python" "$here/openmines_replay.py" "$mine" "$work/plan.json" "$seconds"
