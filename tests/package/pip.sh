#!/usr/bin/env bash
# Installs the last commit with pip, from a git URL. It takes the micro scale alone and optimises
# nothing, to be quick; with the argument "whole" it builds as a user's pip would.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
[ "${1:-}" = whole ] || export ASPERITY_CMAKE_OPTIONS="-DASPERITY_BEM_ONLY=ON -DCMAKE_BUILD_TYPE=None"
quietly /usr/bin/python3 -m pip install --no-build-isolation --no-deps --no-index --target site \
  "git+file://$source_folder@$(git -C "$source_folder" rev-parse HEAD)"
# In full contact, a periodic window has closed by the depth of its mean plane.
expect_close "the closure in Python" "$(PYTHONPATH=site /usr/bin/python3 -W ignore -c '
import asperity
solver = asperity.ContactSolver(asperity.Surface([[0, 1], [2, 5]], 1), 1, edges="periodic")
print(solver.solve(pressure=100).closure)')" 3 1e-8
[ "${1:-}" != whole ] || check_python /usr/bin/python3 "$scratch/site" "$source_folder/prm/two_blocks.prm"
