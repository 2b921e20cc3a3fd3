# shellcheck shell=bash
# Shared by the scripts: the Debian packages, and the build. It changes to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# With relative paths, a second clone reuses what the first compiled.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1

build_packages=(
  ccache cmake g++ ninja-build openmpi-bin
  libboost-dev libceres-dev libcli11-dev libdeal.ii-dev libeigen3-dev libfmt-dev libgmsh-dev
  libhwy-dev libmetis-dev libmuparser-dev libpng-dev libtomlplusplus-dev nlohmann-json3-dev
)
test_packages=(catch2 getdp gmsh)
binding_packages=(
  gfortran git pkg-config pybind11-dev
  python3-dev python3-matplotlib python3-numpy python3-pytest python3-scipy python3-venv
)
# shellcheck disable=SC2034 # the scripts that source this use it
reference_packages=(python3-numpy python3-scipy)

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so these or their equivalents must be there already: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "error: packages are missing and there is no sudo; as root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER [CMAKE OPTIONS]; a folder that plain cmake made keeps its generator.
configure() {
  CMAKE_GENERATOR=Ninja cmake -S . -B "$@" --log-level=WARNING >&2
}

# build FOLDER TARGET
build() {
  cmake --build "$1" --target "$2" --parallel "$(nproc)" >&2
}

prepare_solver() {
  install_packages "${build_packages[@]}"
  configure build -DREMANENCE_TESTS=OFF
}

# prepare_tests [CMAKE OPTIONS]
prepare_tests() {
  install_packages "${build_packages[@]}" "${test_packages[@]}" "${binding_packages[@]}"
  local python=()
  # Debian's Python, which is the one that has those packages.
  ! command -v dpkg-query >/dev/null ||
    python=(-DREMANENCE_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3)
  configure build -DREMANENCE_TESTS=ON "${python[@]}" "$@"
}
