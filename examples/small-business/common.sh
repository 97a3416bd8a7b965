# What the scripts beside this file share. They are for Debian, run as root, and are safe to run again.
set -eu
umask 022
cd "$(dirname "$0")"

fail() {
	echo "$*" >&2
	exit 1
}

# add SOURCE TARGET [FLAG...] installs a file, unless the target exists. The flags are install's.
add() {
	source=$1 target=$2
	shift 2
	if [ ! -e "$target" ] && [ ! -L "$target" ]; then
		install -m 644 "$@" "$source" "$target"
		echo "Made $target."
	elif [ "$source" = /dev/null ] || cmp -s "$source" "$target"; then
		echo "Kept $target."
	else
		echo "Kept $target, which differs from $PWD/$source."
	fi
}

# Sets $settings to Dovecot's settings in force, and $dovecot to the folder of examples for its version.
read_dovecot() {
	settings=$(doveconf -n) || fail "Dovecot is missing, or its configuration has an error. Mend that first."
	dovecot=dovecot-$(dovecot --version | cut -d. -f1,2)
	[ -d "$dovecot" ] || fail "There is no example for $dovecot."
}

dovecot_has() {
	printf '%s\n' "$settings" | grep -Eq "^[^#]*($1)"
}

# add_to_dovecot PATTERN FILE adds a file to conf.d, and takes it back unless Dovecot's settings then match.
add_to_dovecot() {
	added=/etc/dovecot/conf.d/${2##*/} by_hand="Merge by hand: $PWD/$2"
	[ -d /etc/dovecot/conf.d ] || fail "There is no /etc/dovecot/conf.d. $by_hand"
	[ ! -e "$added" ] || fail "$added exists, but Dovecot lacks its settings. $by_hand"
	add "$2" "$added"
	if settings=$(doveconf -n) && dovecot_has "$1"; then return; fi
	rm "$added"
	fail "Dovecot refuses $added or does not read conf.d, so the file is removed again. $by_hand"
}

[ "$(id -u)" = 0 ] || fail "Run this as root."
