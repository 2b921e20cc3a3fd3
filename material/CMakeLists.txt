find_package(Boost 1.74 REQUIRED)
find_package(Ceres 2 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(tomlplusplus REQUIRED)

add_library(remanence_material
  core/bessel.cc
  core/cubic_table.cc
  core/diagnostics.cc
  core/frame.cc
  core/material_point.cc
  core/monotone_spline.cc
  core/names.cc
  core/plausibility.cc
  core/registry.cc
  core/surface_table.cc
  core/validation.cc
  fit/branches.cc
  fit/conditions.cc
  fit/data_sheet.cc
  fit/family.cc
  fit/fit.cc
  fit/least_squares.cc
  fit/lin_loops.cc
  fit/measurement_file.cc
  fit/objective.cc
  fit/offsets.cc
  fit/paper_methods.cc
  fit/recording.cc
  fit/sweeps.cc
  fit/variables.cc
  fit/verdict.cc
  io/built_in.cc
  io/cells.cc
  io/columns.cc
  io/heading.cc
  io/heading_name.cc
  io/instruments.cc
  io/material_file.cc
  io/setting.cc
  io/table_choice.cc
  io/table_layout.cc
  io/text_file.cc
  io/text_table.cc
  io/units.cc
  laws/curve.cc
  laws/hodgdon/description.cc
  laws/hodgdon/functions.cc
  laws/hodgdon/isotropic.cc
  laws/hodgdon/memory_integral.cc
  laws/hodgdon/pulse.cc
  laws/hodgdon/rate.cc
  laws/hodgdon/restrictions.cc
  laws/hodgdon/scaled_loops.cc
  laws/hodgdon/uniaxial.cc
  laws/jiles_atherton/anhysteretic.cc
  laws/jiles_atherton/description.cc
  laws/jiles_atherton/form_1992.cc
  laws/jiles_atherton/shapes.cc
  laws/jiles_atherton/standard.cc
  laws/jiles_atherton/uniaxial_moment.cc
  laws/linear.cc
  laws/magnet_curve.cc
  loops/loop.cc
  loops/path.cc
  simd/avx2.cc
  simd/avx512.cc
  simd/instruction_set.cc)
remanence_library(material)
target_link_libraries(remanence_material PRIVATE
  Ceres::ceres fmt::fmt hwy::hwy tomlplusplus::tomlplusplus)
