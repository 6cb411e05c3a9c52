#!/usr/bin/env bash
# Three silos on this machine's loopback, sharing a folder store, with no containers.
set -euo pipefail

usage() {
  cat >&2 <<'TEXT'
usage: local-cluster.sh start DIR [flags for 'icepipe serve']
       local-cluster.sh status DIR
       local-cluster.sh stop DIR
DIR holds the store and the logs, and is a root: campaigns may be read and written under it. Add others with --root or --read-root.
$ICEPIPE names the program; without it, this repository's is built. 'start' also replaces silos that have died.
TEXT
  exit 2
}

[[ $# -ge 2 && $1 =~ ^(start|status|stop)$ ]] || usage
action=$1
[[ $action != start ]] || mkdir -p -- "$2"
dir=$(cd -- "$2" && pwd -P)
shift 2
silos=(1 2 3)
state=$dir/.silos

# A process id may have passed to another program since it was noted, so the command line must name this store too.
alive() {
  local pid
  pid=$(cat "$state/$1.pid" 2>/dev/null) && [[ $(ps -ww -o args= -p "$pid") == *" serve --json --store $dir/store "* ]]
}

announced() { sed -n "s/^ *\"$2\": \"\(.*\)\",*\$/\1/p" "$state/$1.json"; }

status() {
  local silo gateways='' down=0
  for silo in "${silos[@]}"; do
    if alive "$silo"; then
      echo "silo $silo: process $(<"$state/$silo.pid"), health at $(announced "$silo" http)/health/ready" >&2
      gateways+=${gateways:+,}$(announced "$silo" gateway)
    else
      echo "silo $silo: not running" >&2
      down=1
    fi
  done
  [[ -z $gateways ]] || echo "export ICEPIPE_CLUSTER=$gateways"
  return "$down"
}

stop() {
  local silo deadline=$((SECONDS + 40))
  for silo in "${silos[@]}"; do
    if alive "$silo"; then kill -TERM "$(<"$state/$silo.pid")" || true; fi
  done
  for silo in "${silos[@]}"; do
    while alive "$silo" && ((SECONDS < deadline)); do sleep 0.2; done
    if alive "$silo"; then
      echo "silo $silo did not drain in time, and is killed" >&2
      kill -KILL "$(<"$state/$silo.pid")" || true
    fi
    rm -f "$state/$silo.pid"
  done
}

start() {
  local silo repository program=${ICEPIPE:-} started=()
  if [[ -z $program ]]; then
    repository=$(cd -- "$(dirname -- "$0")/.." && pwd)
    dotnet build "$repository/src/Silo" --verbosity quiet >&2
    program=$repository/artifacts/bin/IcePipeline.Silo/debug/icepipe
  fi

  mkdir -p "$state"
  for silo in "${silos[@]}"; do
    alive "$silo" && continue
    : >"$state/$silo.json"
    nohup "$program" serve --json --store "$dir/store" --root "$dir" --gateway-port 0 --silo-port 0 --http-port 0 "$@" \
      >"$state/$silo.json" 2>>"$state/$silo.log" </dev/null &
    echo $! >"$state/$silo.pid"
    started+=("$silo")
  done

  # A silo announces itself once it has joined.
  local deadline=$((SECONDS + 300))
  for silo in ${started[@]+"${started[@]}"}; do
    until [[ -n $(announced "$silo" gateway) ]]; do
      if ! kill -0 "$(<"$state/$silo.pid")" 2>/dev/null || ((SECONDS > deadline)); then
        echo "silo $silo did not start. The end of $state/$silo.log:" >&2
        tail -n 1 "$state/$silo.log" >&2
        silos=("${started[@]}")
        stop
        exit 1
      fi
      sleep 0.2
    done
  done
  status
}

case $action in
  start) start "$@" ;;
  status) status ;;
  stop) stop ;;
esac
