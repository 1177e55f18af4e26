#!/bin/sh
# Installs a minimal Debian in a folder, from the mirror that apt is set to. Run it as root.
# Usage: debian-root.sh SUITE FOLDER PACKAGE,...
set -eu

# shellcheck disable=SC2016 # apt expands this, not the shell
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1)
if [ -z "$mirror" ]; then
    echo "$0: apt knows no Debian mirror; run apt-get update" >&2
    exit 1
fi
echo "$0: installing Debian $1 in $2" >&2
debootstrap --variant=minbase --include="$3" "$1" "$2" "$mirror" >&2
