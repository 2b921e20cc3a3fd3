"""What pip calls to build the Python package: CMake, and then a zip file.

It stands in for scikit-build-core, which Debian 12 lacks and pip would have to download.
Options for CMake, such as -DCMAKE_PREFIX_PATH, go in the environment variable CMAKE_ARGS.
"""

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "bindings", "cmake",
           "material", "packaging/python"]
NEEDS = ("cmake g++ ninja-build libboost-dev libceres-dev libfmt-dev libhwy-dev "
         "libtomlplusplus-dev nlohmann-json3-dev pybind11-dev python3-dev")


def version() -> str:
    return str(re.findall(r"project\(remanence VERSION (\S+)",
                          (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0])


def stem() -> str:
    return f"remanence-{version()}"


def metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    fields = [("Metadata-Version", "2.1"), ("Name", project["name"]), ("Version", version()),
              ("Summary", project["description"]), ("License", project["license"]["text"]),
              ("Requires-Python", project["requires-python"]),
              *(("Requires-Dist", needed) for needed in project["dependencies"])]
    return "".join(f"{name}: {value}\n" for name, value in fields).encode()


def wheel_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def compile_package(build: Path) -> None:
    # With relative paths, ccache can serve what another build of this source has compiled.
    environment = {"CCACHE_BASEDIR": str(ROOT), "CCACHE_NOHASHDIR": "1",
                   "CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count() or 1),
                   **({"CMAKE_GENERATOR": "Ninja"} if shutil.which("ninja") else {}), **os.environ}
    options = ["-DREMANENCE_PLUGIN=OFF", "-DREMANENCE_TESTS=OFF", "-DREMANENCE_C=OFF",
               "-DREMANENCE_PYTHON=ON", "-DBUILD_SHARED_LIBS=OFF",
               f"-DPython_EXECUTABLE={sys.executable}",
               *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    if not shutil.which("cmake") or subprocess.call(
            ["cmake", "-S", str(ROOT), "-B", str(build), *options], env=environment) != 0:
        sys.exit(f"error: CMake is missing or has failed; on Debian, run: apt-get install {NEEDS}")
    subprocess.run(["cmake", "--build", str(build), "--target", "remanence_python"],
                   env=environment, check=True)


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """Lets pip find that NumPy is missing before anything is compiled."""
    folder = Path(metadata_directory, f"{stem()}.dist-info")
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_bytes(metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    beside_sources = ROOT if os.access(ROOT, os.W_OK) else None  # as `build` is, for ccache
    with tempfile.TemporaryDirectory(prefix="build-wheel-", dir=beside_sources) as build:
        compile_package(Path(build))
        files = {f"remanence/{file.name}": file.read_bytes()
                 for file in sorted(Path(build, "python", "remanence").iterdir())}
    info = f"{stem()}.dist-info"
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: remanence\nRoot-Is-Purelib: false\n"
                              f"Tag: {wheel_tag()}\n").encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = Path(wheel_directory, f"{stem()}-{wheel_tag()}.whl")
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sdist = Path(sdist_directory, f"{stem()}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive, tempfile.TemporaryDirectory() as folder:
        Path(folder, "PKG-INFO").write_bytes(metadata())
        archive.add(Path(folder, "PKG-INFO"), f"{stem()}/PKG-INFO")
        for name in SOURCES:
            archive.add(ROOT / name, f"{stem()}/{name}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
    return sdist.name
