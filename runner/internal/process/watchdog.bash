# Cleans up after a harness that was killed. Descriptor 3 has the settings, then the
# lines "started PID" and "ended PID". The settings are not arguments, so that the
# script does nothing if someone copies its command line from ps and runs it.
read -r # blocks until the harness dies, which closes stdin
{
  IFS= read -rd '' dir && IFS= read -rd '' tag && read -rd '' has_proc
  while read -r event leader; do
    if [[ $event == started ]] && ((leader > 1)); then groups[leader]=-$leader; else unset 'groups[leader]'; fi
  done
} <&3
[[ $dir && $tag ]] || exit

# Signals each process group, and fails if none is left. It forgets a dead group, whose id can be reused.
signal_groups() {
  for leader in "${!groups[@]}"; do kill "-$1" -- "${groups[leader]}" || unset 'groups[leader]'; done
  ((${#groups[@]}))
}
signal_groups TERM
for _ in {1..40}; do signal_groups 0 && sleep 0.05; done # wait up to 2 s, the same as terminationGrace
signal_groups KILL

# Kill each tagged process, and the group that it leads: the harness may have died before it logged that group.
if [[ $has_proc == true ]]; then
  for file in $(grep -lF -- "$tag" /proc/[0-9]*/environ); do
    pid=${file//[!0-9]/}
    ((pid > 1)) && kill -KILL -- "-$pid" "$pid"
  done
fi
rm -rf -- "$dir" || { chmod -R u+rwX -- "$dir" && rm -rf -- "$dir"; }
