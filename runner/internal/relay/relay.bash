# Runs one call of the program under test, and logs how it ends. Install sets
# xa_name, xa_path and xa_is_launcher above this line, and makes "$@" the program's
# argv. Global variables start with xa_, to avoid conflicts with the example's variables.
#
#   relay          the process that the example sees; traps signals, writes the log
#   ├ forwarder    sends those signals to the program, and SIGKILL if the relay dies
#   └ waiter       collects the program's status
#     └ program
#
# The waiter must be a separate process without traps: if a trapped signal arrives
# just as a child exits, bash loses that child's status.
set +o privileged +o posix # -p was needed only at start-up; POSIXLY_CORRECT may have set posix
xa_signals='HUP INT QUIT ALRM TERM USR1 USR2 WINCH'
xa_faults='ABRT SEGV BUS ILL FPE TRAP'

xa_log() { echo "$1 $$ $2 $xa_name" >>"$xa_dir/calls.log" || exit 126; }

# Passes a signal on. The harness creates the file "stop" before it sends its own.
xa_on_signal() {
  [[ $xa_sent != ' ' || ! -e $xa_dir/stop ]] || xa_log outlived 0
  xa_sent+="$1 "
  echo $1 >&19
}

# Succeeds if one of the call's pipes has lost its reader, or if that cannot be known.
# `read -t 0` reads nothing. On Linux, it succeeds on the write end of such a pipe.
xa_has_closed_pipe() {
  [[ -d /proc/self/fd ]] || return 0
  for xa_file in /proc/self/fd/*; do
    [[ -p $xa_file || -S $xa_file ]] && read -t 0 -u ${xa_file##*/} && return 0
  done
}

# Each line of input is a signal's name, the program's process id, or "done".
xa_forwarder() {
  trap '' $xa_signals
  unset TMOUT
  local line pid= pending= signal
  while read -r line; do
    case $line in
      done) return ;;
      [0-9]*) pid=$line ;;
      *) pending+=" $line" ;;
    esac
    if [[ $pid ]]; then
      for signal in $pending; do kill -$signal $pid; done
      pending=
    fi
  done
  [[ ! $pid ]] || kill -KILL $pid # the input ended without "done", so the relay was killed
} >/dev/null 2>&1

# Writes the program's status to $xa_result. If a signal killed the program, bash first
# writes a message there. That message distinguishes a real SIGSEGV from `exit 139`.
xa_waiter() {
  trap - INT QUIT
  (xa_program "$@") <&0 19>&- & # without the parentheses, exec would change SHLVL
  trap '' $xa_signals PIPE
  exec <&- 2>"$xa_result"
  echo $! >&19 # tell the forwarder the program's process id
  exec 19>&-
  wait $!
  echo $? >&2
}

xa_program() {
  trap - INT QUIT # bash makes a background command ignore these
  if [[ $xa_is_launcher == true && $PATH ]]; then
    # A launcher may call an installed xa, so the relays are taken off its PATH.
    PATH=:$PATH:
    PATH=${PATH//":$xa_dir/bin:"/:}
    PATH=${PATH//":${xa_dir%/*}/bin:"/:}
    PATH=${PATH:1:${#PATH}-2} # remove the two colons that were added above
  fi
  # Bash changed these variables at start-up. Restore the values that the example passed.
  if [[ -r /proc/self/environ ]]; then
    unset PWD OLDPWD SHLVL
    while IFS= read -rd '' xa_variable; do
      case ${xa_variable%%=*} in
        PWD | OLDPWD | SHLVL | IFS | OPTIND | PS[124] | POSIXLY_CORRECT) export "$xa_variable" ;;
      esac
    done </proc/self/environ
  fi
  if [[ ${XA_CONFORM_LC_ALL+set} ]]; then # saved by the #! line; see workingShebang
    export -n LC_ALL
    [[ ! $XA_CONFORM_LC_ALL ]] || { export LC_ALL=$XA_CONFORM_LC_ALL; } 2>/dev/null
    unset XA_CONFORM_LC_ALL
  fi
  exec -a "$1" "$xa_path" "${@:2}"
}

# $0 is DIR/bin/NAME, which gives the example's directory even after `env -i`.
xa_dir=${0%/bin/*}
[[ -f $xa_dir/calls.log ]] || xa_dir=$XA_CONFORM_CASE
[[ -d $xa_dir ]] || { echo "xa-conform: cannot log a call of $xa_name" >&2; exit 126; }
xa_result=$xa_dir/result.$$

if [[ ! $xa_path ]]; then # the implementation has no such program
  xa_log absent 127
  : >"$xa_dir/stop"
  exit 127
fi
xa_max_depth=30
if [[ $XA_CONFORM_DEPTH ]] && ((++XA_CONFORM_DEPTH > xa_max_depth)); then
  echo "xa-conform: $xa_name keeps calling itself; if it is a launcher, give it as 'env $xa_path'" >&2
  exit 126
fi
xa_log started 0
{ printf %s "$xa_name" >/proc/self/comm; } 2>/dev/null # so that `pkill xa` finds the relay

# Descriptor 19 is the forwarder's input; examples rarely use a number above 9.
# Without /dev/fd, bash cannot make that pipe, and signals are not forwarded.
exec 19>/dev/null
xa_sent=' ' # the signals that the example has sent
xa_forwarder_id=
if [[ -e /dev/fd/19 ]]; then
  exec 19> >(xa_forwarder)
  xa_forwarder_id=$!
  for xa_signal in $xa_signals $xa_faults; do
    trap "xa_on_signal $xa_signal" $xa_signal
  done
fi

# The waiter runs in the background, because traps do not run during a foreground command.
xa_waiter "$@" <&0 &
trap '' PIPE
exec <&- 18>&2 2>/dev/null # keep stderr open, for xa_has_closed_pipe
until wait $!; xa_status=$?; ! kill -0 $!; do :; done # a trap interrupts wait, so repeat until the waiter is gone
trap '' $xa_signals $xa_faults
xa_has_closed_pipe && xa_sent+='PIPE '
echo done >&19
wait $xa_forwarder_id

xa_event=exited
while read -r xa_line; do
  if [[ $xa_line == *[!0-9]* ]]; then xa_event=killed; else xa_status=$xa_line; fi
done <"$xa_result"
if ((xa_status <= 128)) || ! xa_signal=$(kill -l $xa_status); then # the status is not 128 + a signal
  xa_event=exited
elif [[ $xa_sent == *" $xa_signal "* ]]; then
  xa_event=signalled
fi
xa_log $xa_event $xa_status

# If the example's signal killed the program, kill the relay with it too, because shells
# and xargs treat a signal differently from an exit status. Do not do so after a crash:
# the example fails anyway, and the shell's message would put a process id in the report.
if [[ $xa_event == signalled ]]; then
  ulimit -c 0 # no core dump
  trap - $xa_signal
  kill -$xa_signal $$
fi
exit $xa_status
