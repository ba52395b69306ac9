# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_ddc_eeprom() {
	local word=${COMP_WORDS[COMP_CWORD]} words=''
	local input='--index --raw --base-block --fix-checksums --fix-header'

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-t | --to) words='raw hex ihex c' ;;
	-d | --device) words=$(ddc-eeprom list 2>/dev/null | awk 'NR > 1 { print $1 }') ;;
	--watch) words='always auto never' ;;
	--via) words='gpio rp1 bsc' ;;
	--audio) words='on off' ;;
	--part) words='24lc21 24lcs21a 24lc41-ddc 24lc41a-ddc 24lc41-mcu 24lc41a-mcu 24c02' ;;
	read-chip | write-chip | selftest) words=$(compgen -G '/dev/i2c-*') ;;
	*)
		case $COMP_CWORD:${COMP_WORDS[1]}:$word in
		1:*) words='setup doctor selftest list status load dump convert edit presets protect unprotect
			unplug plug watch save restore keep attend read-chip write-chip config
			--help --version' ;;
		*:list:*) words='--json' ;;
		*:status:* | *:watch:*) words='--device --json' ;;
		*:dump:*) words='--device --to' ;;
		*:doctor:*) words='--device --root' ;;
		*:read-chip:*) words='--to --part' ;;
		*:load:-*) words="--device --force $input" ;;
		*:convert:-*) words="--to $input" ;;
		*:setup:-*) words="--via --scl --sda --hpd --watch --undo --force --root $input" ;;
		*:write-chip:-*) words="--part --backup --yes --force $input" ;;
		*:edit:-*) words="--name --serial --maker --product --audio --identity-from --device
			--limit --only --mode --modeline --drop-mode --force --to $input" ;;
		*:config:*) words='overlays list set unset --root' ;;
		*:save:-*) words='--device --force' ;;
		*:-*) words='--device' ;;
		*:load:* | *:convert:* | *:setup:* | *:edit:* | *:write-chip:*)
			compopt -o filenames 2>/dev/null
			mapfile -t COMPREPLY < <(compgen -f -W "$(ddc-eeprom presets | cut -d' ' -f1)" -- "$word")
			return
			;;
		esac
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _ddc_eeprom ddc-eeprom
