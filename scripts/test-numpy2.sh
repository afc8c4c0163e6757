#!/usr/bin/env bash
# Runs the Python tests under numpy 2, with the package as ./run builds it for the system's Python, numpy and pybind11.
# It needs micromamba, which takes numpy 2 from conda-forge.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
if ! command -v micromamba >/dev/null; then
    echo "$0 needs micromamba." >&2
    exit 1
fi
version=$(./run python -c 'import sys; print("%d.%d" % sys.version_info[:2])')
environment=$PWD/build-numpy2
if [[ ! -x $environment/bin/python$version ]]; then
    micromamba create -q -y -p "$environment" -c conda-forge "python=$version" 'numpy>=2' pandas matplotlib-base
fi
export PYTHONPATH=$PWD/build/python AOI=$PWD/build/aoi-game
"$environment/bin/python" -c 'import numpy; print("numpy", numpy.__version__)' | grep '^numpy [2-9]'
for tests in test/python/test_{environment,commands,vector}.py; do
    "$environment/bin/python" -B "$tests"
done
