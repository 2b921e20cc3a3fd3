"""UNTRIED: the names here were checked against Spack's recipes, but Spack has never run this."""

from pathlib import Path

from spack.package import depends_on, license, variant, version, when
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Remanence(CMakePackage):
    """Magnetic hysteresis for finite-element solvers."""

    git = Path(__file__).resolve().parents[5].as_uri()  # the clone that holds this recipe

    license("MIT")

    version("main", branch="main")

    variant("plugin", default=True, description="Build the deal.II plugin")
    variant("programs", default=True, when="+plugin", description="Build the solver and the fitter")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")

    depends_on("boost@1.74:")
    depends_on("ceres-solver@2:")
    depends_on("eigen@3.4")
    depends_on("fmt@9:")
    depends_on("highway@1")
    depends_on("tomlplusplus@3")
    depends_on("dealii@9.4:", when="+plugin")

    with when("+programs"):
        depends_on("dealii+metis+mpi+p4est+trilinos")
        depends_on("trilinos@:16+amesos+aztec+epetra+ml")
        depends_on("cli11@2")
        depends_on("gmsh@4.8:")
        depends_on("libpng")
        depends_on("metis@5")
        depends_on("mpi")
        depends_on("muparser@2.3:")
        depends_on("nlohmann-json@3.11:")

    def cmake_args(self) -> "list[str]":
        return [
            self.define_from_variant("REMANENCE_PLUGIN", "plugin"),
            self.define("REMANENCE_PROGRAMS", self.spec.satisfies("+programs")),
            self.define("REMANENCE_TESTS", False),
        ]
