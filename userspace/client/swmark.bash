# SPDX-License-Identifier: GPL-2.0 OR MIT
# Bash completion for swmark(1).
# shellcheck shell=bash

_swmark_options() {
	local reading='--root --roots --root-match --stop --stop-match --reverse
		--undirected --marker --local --quiet --format --labels
		--directed --separator --columns --header --no-header --comment
		--skip --ignore-missing --help'

	case $1 in
	mark) echo "$reading --print --json --why" ;;
	trace) echo "$reading --svg" ;;
	track) echo '--nodes --edges --local --help' ;;
	info) echo '--json --local --help' ;;
	esac
}

_swmark() {
	local current=$2 previous=$3 words=

	# Bash breaks --option=value into three words.
	if [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	fi

	COMPREPLY=()
	case $COMP_CWORD:$previous in
	1:*) words='mark track trace info --help --version' ;;
	*:--format) words='edges adjacency mtx dimacs dot json graphml make' ;;
	*:--print) words='marked unmarked retained count dot' ;;
	*:--separator) words='tab space' ;;
	*:--marker)
		words=$("$1" info --local 2>/dev/null | sed '1,/^marker /d; s/ .*//')
		;;
	*:--root | *:--root-match | *:--stop | *:--stop-match | *:--why) ;;
	*:--columns | *:--comment | *:--skip | *:--nodes | *:--edges) ;;
	*)
		if [[ $current == -* || ${COMP_WORDS[1]} == info ]]; then
			words=$(_swmark_options "${COMP_WORDS[1]}")
		else
			compopt -o default
		fi
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _swmark swmark
