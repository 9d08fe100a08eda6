# On NFS a new file may stay hidden until its folder is listed, and for a while after.
waited=0
until ls "$batch" "$batch/.." >/dev/null 2>&1 && [ -e "$batch/tasks" ] && [ -x "$program" ]; do
    if [ "$waited" -ge "$latency" ]; then
        printf '%s\n' "this node cannot read $batch or cannot run $program" >&2
        exit 1
    fi
    waited=$((waited + 1))
    sleep 1
done

# Slurm ends a job with SIGTERM to all its processes. The shell outlasts it, to leave word.
trap : TERM
"$program" "$command" "$cache" "$batch" "$latency"
status=$?
echo "$status $SLURMD_NODENAME" >"$batch/exit"
exit "$status"
