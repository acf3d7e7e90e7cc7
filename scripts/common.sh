# shellcheck shell=bash
# Shared by the scripts beside it: the packages that they need, and the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
prefix=$root/build/install
# Debian's Python packages are for Debian's interpreter, which need not be the first on the PATH.
export PYTHON=${PYTHON:-$(command -v /usr/bin/python3 || echo python3)}
PATH=$PATH:$HOME/.cargo/bin

missing=()

# need "PACKAGES" COMMAND...: the Debian packages are missing unless the command succeeds.
need() {
  local packages
  read -ra packages <<<"$1"
  "${@:2}" >/dev/null 2>&1 || missing+=("${packages[@]}")
}

has_recent_rust() {
  local wanted found
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")
  found=$(rustc --version | cut -d' ' -f2) && cargo --version && printf '%s\n' "$wanted" "$found" | sort -CV
}

has_hdf5() {
  [ -n "${HDF5_DIR:-}" ] || pkg-config --exists hdf5
}

is_debian_12() {
  grep -qs '^12\.' /etc/debian_version
}

need_build_tools() {
  need "gcc libc6-dev" cc --version
  need g++ c++ --version
  need make make --version
  need cmake cmake --version
  need gfortran "${FC:-gfortran}" --version
  need "libhdf5-dev pkg-config" has_hdf5
  # Debian 12's plain rustc is too old.
  if is_debian_12; then
    need "rustc-web cargo-web ca-certificates" has_recent_rust
  else
    need "rustc cargo ca-certificates" has_recent_rust
  fi
}

# Installs what `need` found missing where there is apt-get, and elsewhere names it.
install_missing() {
  [ ${#missing[@]} -gt 0 ] || return 0
  local as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  if ! type apt-get "${as_root[@]}" >/dev/null 2>&1; then
    echo "Install these packages, given by their Debian names, and run this again: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  missing=()
  hash -r
  if ! has_recent_rust >/dev/null 2>&1; then
    echo "The Rust on the PATH is older than Cargo.toml's rust-version. Update it, with rustup for instance." >&2
    exit 1
  fi
}

# copy_tracked_files FOLDER: as they are now, committed or not.
copy_tracked_files() {
  mkdir -p "$1"
  git -C "$root" ls-files -z | tar -C "$root" --null --files-from=- -cf - | tar -C "$1" -xf -
}

build_and_install() {
  cmake -S "$root" -B "$root/build/library" --log-level=WARNING \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DMESHFERRY_CARGO_TARGET_DIR="$root/target"
  cmake --build "$root/build/library"
  cmake --install "$root/build/library" >/dev/null
}
