find_package(Boost 1.74 REQUIRED)
find_package(Ceres 2 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(tomlplusplus REQUIRED)

add_library(remanence_material
  catalogue/built_in.cc
  catalogue/contents.cc
  catalogue/doubts.cc
  catalogue/known_range.cc
  catalogue/registry.cc
  core/bessel.cc
  core/contract.cc
  core/cubic_table.cc
  core/diagnostics.cc
  core/frame.cc
  core/material_point.cc
  core/monotone_spline.cc
  core/names.cc
  core/simd/instruction_set.cc
  core/surface_table.cc
  core/validation.cc
  effects/effect.cc
  effects/fitted_range.cc
  effects/load_line.cc
  effects/mixture.cc
  effects/sheet.cc
  effects/sheet_avx2.cc
  effects/sheet_avx512.cc
  effects/sheet_law.cc
  effects/sheet_step.cc
  effects/stacking.cc
  fit/branches.cc
  fit/conditions.cc
  fit/cycles.cc
  fit/data_sheet.cc
  fit/family.cc
  fit/findings.cc
  fit/fit.cc
  fit/least_squares.cc
  fit/lin_loops.cc
  fit/loop_table.cc
  fit/loss_table.cc
  fit/magnet.cc
  fit/measurement_file.cc
  fit/non_negative.cc
  fit/objective.cc
  fit/offsets.cc
  fit/periods.cc
  fit/preamble.cc
  fit/recording.cc
  fit/ring_core.cc
  fit/single_table.cc
  fit/stretches.cc
  fit/stop/comparison.cc
  fit/stop/cycle.cc
  fit/stop/equations.cc
  fit/stop/evidence.cc
  fit/stop/fit.cc
  fit/stop/sheet_plan.cc
  fit/stop/sheet_terms.cc
  fit/stop/unknowns.cc
  fit/sweeps.cc
  fit/variables.cc
  fit/verdict.cc
  io/alignment.cc
  io/cells.cc
  io/columns.cc
  io/grid.cc
  io/grid_headings.cc
  io/heading.cc
  io/heading_name.cc
  io/instruments.cc
  io/label.cc
  io/material_file.cc
  io/setting.cc
  io/statements.cc
  io/table_choice.cc
  io/table_layout.cc
  io/text_file.cc
  io/text_table.cc
  io/thousands.cc
  io/units.cc
  laws/curve/curve.cc
  laws/curve/magnet_curve.cc
  laws/hodgdon/avx2.cc
  laws/hodgdon/avx512.cc
  laws/hodgdon/branch_table.cc
  laws/hodgdon/description.cc
  laws/hodgdon/film_constants.cc
  laws/hodgdon/fitting.cc
  laws/hodgdon/functions.cc
  laws/hodgdon/isotropic.cc
  laws/hodgdon/memory_integral.cc
  laws/hodgdon/paper_method.cc
  laws/hodgdon/pulse.cc
  laws/hodgdon/rate.cc
  laws/hodgdon/restrictions.cc
  laws/hodgdon/scaled_loops.cc
  laws/hodgdon/smooth_film.cc
  laws/hodgdon/smooth_film_avx2.cc
  laws/hodgdon/smooth_film_avx512.cc
  laws/hodgdon/uniaxial.cc
  laws/jiles_atherton/anhysteretic.cc
  laws/jiles_atherton/avx2.cc
  laws/jiles_atherton/avx512.cc
  laws/jiles_atherton/description.cc
  laws/jiles_atherton/fitting.cc
  laws/jiles_atherton/form_1992.cc
  laws/jiles_atherton/paper_method.cc
  laws/jiles_atherton/shapes.cc
  laws/jiles_atherton/standard.cc
  laws/jiles_atherton/uniaxial_moment.cc
  laws/linear/linear.cc
  laws/stop/avx2.cc
  laws/stop/avx512.cc
  laws/stop/description.cc
  laws/stop/shapes.cc
  loops/loop.cc
  loops/path.cc)
remanence_library(material)
target_link_libraries(remanence_material PRIVATE
  Ceres::ceres fmt::fmt hwy::hwy tomlplusplus::tomlplusplus)

# Eigen allocates in another way under -march=native, which a host or deal.II may ask for. Under
# another name, the linker cannot pair the fitter's allocations with a host's frees.
get_target_property(fitter remanence_material SOURCES)
list(FILTER fitter INCLUDE REGEX "^fit/")
set_property(SOURCE ${fitter} PROPERTY COMPILE_DEFINITIONS Eigen=remanence_eigen)

# A scalar kernel is made of tiny functions. At GCC's usual limit on a file's growth some stay calls,
# which costs a sixth of the speed, and which ones changes with every edit. The second option is for
# clang-tidy, which reads these too.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT REMANENCE_SANITIZE)
  get_target_property(scalar_kernels remanence_material SOURCES)
  list(FILTER scalar_kernels INCLUDE REGEX "^laws/")
  list(FILTER scalar_kernels EXCLUDE REGEX "avx")
  set_property(SOURCE ${scalar_kernels} PROPERTY COMPILE_OPTIONS
    --param=inline-unit-growth=200 -Wno-unused-command-line-argument)
  # Pairing doubles in registers costs these kernels a tenth, though the isotropic Hodgdon law
  # gains by it.
  set_property(SOURCE laws/hodgdon/uniaxial.cc laws/jiles_atherton/standard.cc
    APPEND PROPERTY COMPILE_OPTIONS -fno-tree-slp-vectorize)
endif()

# Clang's `flatten` inlines one level only, and lanes with calls left are slower than scalar code.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang AND NOT REMANENCE_SANITIZE)
  get_target_property(simd_kernels remanence_material SOURCES)
  list(FILTER simd_kernels INCLUDE REGEX "avx")
  set_property(SOURCE ${simd_kernels} PROPERTY COMPILE_OPTIONS -mllvm -inline-threshold=1000000)
endif()
