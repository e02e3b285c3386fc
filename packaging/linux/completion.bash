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
    words=$("$1" ${command:+"$command"} --help 2>/dev/null |
      grep -oE '^ +(-[a-z], ?)?--[a-z-]+' | grep -oE -- '--[a-z-]+')
    [[ -z $command ]] || words+=' --jobs --quiet'
  elif [[ -z $command ]]; then
    words=$("$1" --help | sed -nE 's/^  ([a-z][a-z-]*) .*/\1/p')
  elif [[ $previous == --palette ]]; then
    words='none local global:0'
  elif [[ $previous == --resize ]]; then
    words=keep
  elif [[ $previous == --* ]]; then
    words=$("$1" "$command" --help 2>/dev/null | grep -F -- " $previous " | grep -oE '\{.*\}' | tr '{,}' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _tessera_cli tessera-cli
