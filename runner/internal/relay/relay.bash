# Runs one call of the program under test, and logs how it ends. Install puts the
# variables xa_name, xa_path, xa_argv0 and xa_is_launcher above this.
# All names start with xa_, since assigning an exported one would reach the program.
set +o privileged +o posix

# Called as DIR/bin/NAME, a relay finds its log even after `env -i`.
xa_dir=${0%/bin/*}
[[ -f $xa_dir/calls.log ]] || xa_dir=$XA_CONFORM_CASE
[[ -f $xa_dir/calls.log ]] || { echo "xa-conform: cannot log a call of $xa_name" >&2; exit 126; }
xa_log() { echo "$1 $$ ${2:-0} $xa_name" >>"$xa_dir/calls.log" || exit 126; }

if [[ ! $xa_path ]]; then
  xa_log absent 127
  : >"$xa_dir/stop"
  exit 127
fi
if [[ $XA_CONFORM_DEPTH ]] && ((++XA_CONFORM_DEPTH > 50)); then
  echo "xa-conform: $xa_name keeps calling itself; if it is a launcher, give it as 'env $xa_path'" >&2
  exit 126
fi
xa_log started

# The example takes this process for the program, so its signals are passed on.
# Faults such as SEGV are not: bash would not report the child's death by one.
xa_signals='HUP INT QUIT PIPE ALRM TERM USR1 USR2 WINCH' xa_child= xa_sent=
for xa_signal in $xa_signals; do
  trap "xa_sent+=' $xa_signal ' xa_interrupted=yes; [[ ! \$xa_child ]] || kill -$xa_signal \$xa_child 2>/dev/null" $xa_signal
done

# A trap waits for a foreground command to end, so the program runs in the
# background. That would give it /dev/null as input and make it ignore INT and QUIT.
(
  trap - INT QUIT
  if [[ $xa_is_launcher && $PATH ]]; then
    PATH=:$PATH: && PATH=${PATH//":$xa_dir/bin:"/:} && PATH=${PATH#:} && PATH=${PATH%:}
  fi
  # Undo what starting bash has done to the environment.
  if [[ -r /proc/self/environ ]]; then
    unset PWD OLDPWD SHLVL
    while IFS= read -rd '' xa_variable; do
      case ${xa_variable%%=*} in
        PWD | OLDPWD | SHLVL | IFS | OPTIND | PS[124] | POSIXLY_CORRECT) export "$xa_variable" ;;
      esac
    done </proc/self/environ
  fi
  if [[ ${XA_CONFORM_LC_ALL+set} ]]; then
    unset LC_ALL
    [[ ! $XA_CONFORM_LC_ALL ]] || { export LC_ALL=$XA_CONFORM_LC_ALL; } 2>/dev/null
    unset XA_CONFORM_LC_ALL
  fi
  exec -a "$xa_argv0" "$xa_path" "$@"
) <&0 &

# Bash reports a child's crash on stderr. In a file, the report stays out of the
# example's output, and tells a real SIGSEGV from `exit 139`.
exec <&- 2>"$xa_dir/stderr.$$"
xa_early=$xa_sent xa_child=$!
for xa_signal in $xa_early; do kill -$xa_signal $xa_child 2>/dev/null; done

# SIGKILL cannot be trapped. This reader sees the pipe close, and passes it on.
exec 9> >(trap '' $xa_signals; unset TMOUT; read -r || kill -KILL $xa_child)

xa_interrupted=yes
while [[ $xa_interrupted ]]; do
  xa_interrupted=
  wait $xa_child
  xa_status=$?
done
trap '' $xa_signals
xa_event=exited
if ((xa_status > 128)) && xa_signal=$(kill -l $xa_status); then
  [[ ! -s $xa_dir/stderr.$$ ]] || xa_event=killed
  [[ "$xa_sent PIPE " != *" $xa_signal "* ]] || xa_event=signalled
fi
echo >&9
wait $!
xa_log $xa_event $xa_status

# End as the program did, since shells and xargs tell a signal from a status.
if [[ $xa_event != exited ]]; then
  ulimit -c 0
  trap - $xa_signal
  kill -$xa_signal $$
fi
exit $xa_status
