#!/bin/sh
# Solves the cubes of DIR as a Slurm job array, waits, then prints the verdict and exits with its code.
#
#     tollens cube hard.cnf --cubes 4096 -o DIR
#     TASKS=200 examples/cubes-slurm.sh DIR [OPTIONS OF SBATCH, such as --time 2:00:00]
#
# Run it again to resume: only cubes without a valid result are solved. The nodes must see DIR,
# and $TOLLENS (default: tollens), under the same names.
set -eu
DIR=$(CDPATH= cd -- "${1:?usage: $0 DIR [OPTIONS OF SBATCH]}" && pwd)
shift
TOLLENS=${TOLLENS:-tollens}
TASKS=${TASKS:-1000} # Slurm's default limit on an array's size

# Exit code 3 is "unknown", which is followed by the numbers of the cubes still to do.
status=0
answer=$("$TOLLENS" cube --collect "$DIR") || status=$?
if [ "$status" -eq 3 ]; then
    mkdir -p "$DIR/slurm"
    TODO=$DIR/slurm/todo.$(uname -n).$$
    printf '%s\n' "$answer" | sed 1d >"$TODO"
    count=$(($(wc -l <"$TODO")))
    [ "$TASKS" -le "$count" ] || TASKS=$count
    export DIR TOLLENS TASKS TODO
    # Task i takes every TASKS-th cube. A model cancels the rest of the array.
    sbatch --wait --job-name cubes --array "0-$((TASKS - 1))" \
        --output "$DIR/slurm/%A_%a.log" "$@" >&2 <<'JOB' || true
#!/bin/sh
for cube in $(awk "(NR - 1) % $TASKS == $SLURM_ARRAY_TASK_ID" "$TODO"); do
    printf 'cube %s: ' "$cube"
    "$TOLLENS" solve --format text --only-true --cube "$DIR/cubes.icnf:$cube"
    case $? in
    0) exec scancel "$SLURM_ARRAY_JOB_ID" ;;
    1) ;;
    *) exit 1 ;;
    esac
done
JOB
elif [ "$status" -gt 1 ]; then
    exit "$status"
fi
exec "$TOLLENS" cube --collect "$DIR"
