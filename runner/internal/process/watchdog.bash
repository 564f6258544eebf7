# Cleans up after a harness that was killed. The settings come from descriptor 3
# and not from arguments, so that a command line copied from ps does nothing.
read -r
{
  IFS= read -rd '' dir && IFS= read -rd '' tag && read -rd '' has_proc
  while read -r event leader; do
    if [[ $event == started ]] && ((leader > 1)); then groups[leader]=-$leader; else unset 'groups[leader]'; fi
  done
} <&3
[[ $dir && $tag ]] || exit

# A group that is gone is forgotten at once, before its id can be reused.
signal_groups() {
  for leader in "${!groups[@]}"; do kill "-$1" -- "${groups[leader]}" || unset 'groups[leader]'; done
  ((${#groups[@]}))
}
signal_groups TERM
for _ in {1..40}; do signal_groups 0 && sleep 0.05; done # 2 s, as terminationGrace
signal_groups KILL

if [[ $has_proc == true ]]; then
  for file in $(grep -lF -- "$tag" /proc/[0-9]*/environ); do kill -KILL "${file//[!0-9]/}"; done
fi
rm -rf -- "$dir" || { chmod -R u+rwX -- "$dir" && rm -rf -- "$dir"; }
