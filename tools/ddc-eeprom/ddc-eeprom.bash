# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_ddc_eeprom() {
	local word=${COMP_WORDS[COMP_CWORD]} words=''

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-t | --to) words='raw hex ihex c' ;;
	-d | --device) words=$(ddc-eeprom list 2>/dev/null | awk 'NR > 1 { print $1 }') ;;
	*)
		case $COMP_CWORD:${COMP_WORDS[1]}:$word in
		1:*) words='list status load dump convert protect unprotect watch save restore keep
			--help --version' ;;
		*:list:*) words='--json' ;;
		*:status:*) words='--device --json' ;;
		*:dump:*) words='--device --to' ;;
		*:load:-*) words='--device --index --raw --base-block --fix-checksums --force' ;;
		*:convert:-*) words='--to --index --raw --base-block --fix-checksums' ;;
		*:save:-*) words='--device --force' ;;
		*:-*) words='--device' ;;
		esac
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _ddc_eeprom ddc-eeprom
