# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154,SC2034
# Downloads from Debian with a private apt state, so the system's is untouched.

keyring=/usr/share/keyrings/debian-archive-keyring.gpg

# The kernel's build tools run on the host, so they must not be newer than it.
if [ -n "${DDC_VFD_SUITE:-}" ]; then
	suite=$DDC_VFD_SUITE
elif grep -qsE '^VERSION_CODENAME=(trixie|forky)' /etc/os-release; then
	suite=trixie
else
	suite=bookworm
fi

# system_mirror LABEL: where the system's apt finds that archive.
system_mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | head -n 1
}

apt_lists() {
	if [ -z "${DDC_VFD_MIRROR:-}" ] && [ -z "$(system_mirror Debian)" ] &&
		[ "$(id -u)" = 0 ]; then
		apt-get -qq update || :
	fi
	mirror=${DDC_VFD_MIRROR:-$(system_mirror Debian)}
	[ -n "$mirror" ] || die "apt knows no Debian mirror: run 'sudo apt-get update'," \
		"or name one in DDC_VFD_MIRROR"
	security=$(system_mirror Debian-Security)
	echo "deb [signed-by=$keyring] $mirror $apt_suite main" >sources.list
	case $apt_suite in
	*-backports) ;;
	*) echo "deb [signed-by=$keyring] ${security:-${mirror%/}-security}" \
		"$apt_suite-security main" >>sources.list ;;
	esac
	mkdir -p lists/partial cache none
	touch status
	say "reading Debian's package list ($apt_suite, $apt_arch)"
	debian apt-get -qq update || say "part of the list is missing"
	[ -n "$(debian apt-cache pkgnames linux-source)" ] || die "no package list at $mirror"
}

# use_archive SUITE ARCH: choose what the functions below see.
use_archive() {
	command -v apt-get >/dev/null ||
		die "downloads need apt and dpkg; install your distribution's packages of them"
	need "$keyring:debian-archive-keyring" xz:xz-utils
	apt_suite=$1 apt_arch=$2 apt_dir=$cache/apt/$1-$2
	# Mirrors drop superseded packages, so an old list leads nowhere.
	find "$apt_dir/.done" -mmin +720 -delete 2>/dev/null || :
	cached "$apt_dir" apt_lists
}

# debian apt-get|apt-cache ARG...
debian() {
	apt_tool=$1
	shift
	"$apt_tool" -o "APT::Architecture=$apt_arch" -o "APT::Architectures=$apt_arch" \
		-o "Dir::State::lists=$apt_dir/lists" -o "Dir::State::status=$apt_dir/status" \
		-o "Dir::Cache=$apt_dir/cache" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o "Dir::Etc::sourcelist=$apt_dir/sources.list" -o "Dir::Etc::sourceparts=$apt_dir/none" \
		-o Dir::Etc::preferences=/dev/null -o "Dir::Etc::preferencesparts=$apt_dir/none" \
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3 \
		-o Acquire::Languages=none "$@"
}

# dependency PACKAGE PATTERN: the first dependency that matches.
dependency() {
	debian apt-cache depends "$1" | sed -n 's/^ *|\{0,1\}Depends: //p' | grep -m 1 -e "$2" ||
		die "Debian's $apt_suite has no $1 that depends on $2"
}

# unpack PACKAGE...: into the current directory.
unpack() {
	say "downloading $*"
	quietly debian apt-get download "$@"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" .
		rm "$deb"
	done
}
