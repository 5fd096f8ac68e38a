#!/bin/sh
# Solves the cubes of DIR as a Slurm job array, waits, then prints the verdict and exits with its code.
#
#     tollens cube hard.cnf --cubes 4096 -o DIR
#     TASKS=200 examples/cubes-slurm.sh DIR [OPTIONS OF SBATCH, such as --time 2:00:00]
#
# Run it again to resume: only cubes without a valid result are solved. The nodes must see DIR,
# and $TOLLENS (default: tollens), under the same paths.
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
    # Task i takes every TASKS-th cube. A model cancels the rest of the array.
    cat >"$TODO.sh" <<'JOB'
#!/bin/sh
set -u
dir=$1 tollens=$2 tasks=$3 todo=$4
cubes=$(awk "(NR - 1) % $tasks == $SLURM_ARRAY_TASK_ID" "$todo") || exit 1
for cube in $cubes; do
    printf 'cube %s: ' "$cube"
    "$tollens" solve --format text --only-true --cube "$dir/cubes.icnf:$cube"
    case $? in
    0) exec scancel "$SLURM_ARRAY_JOB_ID" ;;
    1) ;;
    *) exit 1 ;;
    esac
done
JOB
    # A site may pass on no variables, not even PATH, so the tasks get all they need as arguments.
    program=$(command -v "$TOLLENS")
    case $program in /*) ;; *) program=$PWD/$program ;; esac
    sbatch --wait --job-name cubes --array "0-$((TASKS - 1))" --output "$DIR/slurm/%A_%a.log" \
        "$@" "$TODO.sh" "$DIR" "$program" "$TASKS" "$TODO" >&2 </dev/null || true
elif [ "$status" -gt 1 ]; then
    exit "$status"
fi
exec "$TOLLENS" cube --collect "$DIR"
