# The set-up that app/start, tests/run and .ci/run share. It is sourced, not run.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
readonly root

# Prints the packages of a group of packages.txt, and of the groups above it.
packages_for() {
    awk -v wanted="[$1]" '/^\[/ { if (done) exit; done = $0 == wanted } /^[a-z]/' "$root/app/packages.txt"
}

install_packages() {
    local -a wanted missing=() as_root=()
    local package
    mapfile -t wanted <<< "$(packages_for "$1")"
    if ! command -v apt-get > /dev/null; then
        [[ -e $root/build/bin/perturblab ]] ||
            echo "There is no apt here. If the build fails, install the equivalents of: ${wanted[*]}"
        return 0
    fi
    for package in "${wanted[@]}"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing: ${missing[*]}"
    if ((EUID != 0)); then
        if ! command -v sudo > /dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}"
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
}

# Builds in build/, with the generator that is already in use there, if any.
build() {
    if [[ ! -e $root/build/build.ninja && ! -e $root/build/Makefile ]]; then
        CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$root/build"
    fi
    cmake --build "$root/build" --parallel "$(getconf _NPROCESSORS_ONLN)" "$@"
}
