#!/bin/sh
# Solves the cubes of DIR with GNU parallel, then prints the verdict and exits with its code.
#
#     tollens cube hard.cnf --cubes 256 -o DIR
#     examples/cubes-parallel.sh DIR [OPTIONS OF PARALLEL, such as -j 8 or --sshlogin a,b]
#
# Run it again to resume: only cubes without a valid result are solved. Other machines must see
# DIR, and $TOLLENS (default: tollens), under the same names.
set -eu
dir=$(CDPATH= cd -- "${1:?usage: $0 DIR [OPTIONS OF PARALLEL]}" && pwd)
shift
tollens=${TOLLENS:-tollens}

# Exit code 3 is "unknown", which is followed by the numbers of the cubes still to do.
status=0
answer=$("$tollens" cube --collect "$dir") || status=$?
if [ "$status" -eq 3 ]; then
    # Only sat exits with 0, and stops the other jobs. Parallel's own code counts unsat as failure.
    printf '%s\n' "$answer" | sed 1d |
        parallel --joblog "+$dir/jobs.log" --halt now,success=1 "$@" --quote \
            "$tollens" solve --format text --cube "$dir/cubes.icnf:{}" >/dev/null || true
elif [ "$status" -gt 1 ]; then
    exit "$status"
fi
exec "$tollens" cube --collect "$dir"
