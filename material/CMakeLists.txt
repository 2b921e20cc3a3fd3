find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)

add_library(remanence_material
  core/diagnostics.cc
  core/frame.cc
  core/material_point.cc
  core/monotone_spline.cc
  core/names.cc
  core/registry.cc
  core/validation.cc
  io/built_in.cc
  io/columns.cc
  io/material_file.cc
  io/setting.cc
  io/text_file.cc
  io/text_table.cc
  io/units.cc
  laws/anhysteretic.cc
  laws/curve.cc
  laws/jiles_atherton.cc
  laws/linear.cc)
remanence_library(material)
target_link_libraries(remanence_material PRIVATE Boost::headers fmt::fmt tomlplusplus::tomlplusplus)
