# Starting and ending processes. Each server leads a process group, whose id is in NAME.pid.

is_listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

# When a process began, in clock ticks since boot. Nothing for one that has ended.
birth_of() { sed 's/.*) //' "/proc/$1/stat" 2>/dev/null | awk '$1 != "Z" { print $20 }' || true; }

# A process id is used again in time, so the process must also have the birth that was noted.
is_running() {
  [[ -s $dir/$1.pid && -s $dir/$1.birth && $(birth_of "$(<"$dir/$1.pid")") == "$(<"$dir/$1.birth")" ]]
}

# NAME COMMAND...
run_detached() {
  local name=$1
  shift
  [[ ! -f $dir/$name.log ]] || mv "$dir/$name.log" "$dir/$name.previous.log"
  : >"$dir/$name.log"
  setsid env -C "$dir/$name" "$@" </dev/null &>>"$dir/$name.log" &
  echo $! >"$dir/$name.pid"
  birth_of $! | grep . >"$dir/$name.birth" || true
}

# SIGNAL NAME...: returns once their ports and files are free. One that ignores the signal for a minute is killed.
end_all() {
  local signal=$1 name group groups=() deadline=$((SECONDS + 60))
  shift
  for name in "$@"; do
    is_running "$name" || continue
    group=$(<"$dir/$name.pid")
    groups+=("$group")
    kill -s "$signal" -- "-$group" 2>/dev/null || true
    kill -s CONT -- "-$group" 2>/dev/null || true
  done
  for group in "${groups[@]}"; do
    while has_members "$group"; do
      ((SECONDS < deadline)) || kill -s KILL -- "-$group" 2>/dev/null || true
      sleep 0.1
    done
  done
}

# A process shows as a zombie while its other threads are still ending, and those hold its files.
has_members() {
  { cat /proc/[0-9]*/stat 2>/dev/null || true; } | sed 's/.*) //' |
    awk -v group="$1" '$3 == group && ($1 != "Z" || $18 > 1) { found = 1 } END { exit !found }'
}
