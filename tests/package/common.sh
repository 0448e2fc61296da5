# Shared by the package tests. Each runs in a scratch folder, outside the source tree.
set -euo pipefail
# shellcheck disable=SC2034  # the tests use it
source_folder=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Runs a command, and shows its output only if it fails.
quietly() { "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" && return 1; }; }

# last_value FILE COLUMN. A missing column gives a word, which no comparison takes.
last_value() {
  awk -F, -v name="$2" '!seen && !/^#/ { seen = 1; for (n = 1; n <= NF; n++) if ($n == name) k = n }
    END { print k ? $k : "missing" }' "$1"
}

# expect_close WHAT VALUE EXPECTED TOLERANCE
expect_close() {
  echo "$1: $2, expected $3"
  awk -v a="$2" -v b="$3" -v t="$4" 'BEGIN { exit !(a + 0 != 0 && b + 0 != 0 && (a / b - 1) ^ 2 <= t ^ 2) }'
}

# Runs the paper's benchmark from an empty folder: the blocks must carry the joint's pressure.
# check_benchmark PROGRAM CASE
check_benchmark() {
  mkdir empty && cd empty
  quietly "$1" "$2"
  local steps=output/two_blocks/steps.csv
  test -s output/two_blocks/report.html
  expect_close "the top's displacement" "$(last_value $steps top.displacement_y)" \
    "$(awk "BEGIN { printf \"%.12g\", -$(last_value $steps joint.closure) - 18200 * $(last_value $steps joint.pressure) }")" 1e-8
  cd .. && rm -r empty
}

# The module must come from this folder, and find its driver.
# check_python PYTHON FOLDER CASE
check_python() {
  PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$2 "$1" -W ignore - "$2" "$3" <<'EOF'
import sys, asperity
assert asperity.__file__.startswith(sys.argv[1]), asperity.__file__
steps = asperity.run(sys.argv[2], {"Loading/Steps": 2}, output="from_python").steps
closure, pressure = steps["joint.closure"][-1], steps["joint.pressure"][-1]
assert abs((closure + 18200 * pressure) / steps["top.displacement_y"][-1] + 1) < 1e-8
print("Python runs the paper's benchmark")
EOF
}
