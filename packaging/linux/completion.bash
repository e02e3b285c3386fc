# shellcheck shell=bash
# Completes tessera-cli from its own --help, so it never falls behind. Anything else completes as a file name.
_tessera_cli() {
  local current=$2 previous=$3 command='' word words=''
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $word == [a-z]* ]]; then
      command=$word
      break
    fi
  done
  if [[ $current == -* ]]; then
    words=$("$1" ${command:+"$command"} --help 2>/dev/null | grep -oE '^ +(-[a-z], ?)?--[a-z-]+' | grep -oE -- '--[a-z-]+')
  elif [[ -z $command ]]; then
    words=$("$1" --help | sed -nE 's/^  ([a-z]+) .*/\1/p')
  elif [[ $previous == --* ]]; then
    words=$("$1" "$command" --help 2>/dev/null | grep -F -- " $previous " | grep -oE '\{.*\}' | tr '{,}' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _tessera_cli tessera-cli
