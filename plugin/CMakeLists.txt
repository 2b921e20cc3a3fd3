include(${PROJECT_SOURCE_DIR}/cmake/deal_ii.cmake)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED)
find_package(fmt REQUIRED)
find_path(GMSH_INCLUDE_DIR gmsh.h REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)

# What a host links.
add_library(remanence_plugin
  history/history.cc
  history/point_store.cc)
remanence_library(plugin)
target_link_libraries(remanence_plugin PUBLIC remanence::material remanence_deal_ii)

# The solver behind `remanence solve`, which is one such host.
add_library(remanence_solver STATIC
  collective.cc
  mesh/boundary_labels.cc
  mesh/distributed_mesh.cc
  mesh/gmsh_reader.cc
  mesh/gmsh_session.cc
  mesh/mesh.cc
  mesh/mesh_checks.cc
  output/field_files.cc
  solver/circuits.cc
  solver/coil_field.cc
  solver/element.cc
  solver/field_equations.cc
  solver/force.cc
  solver/linear_solver.cc
  solver/observer.cc
  solver/probes.cc
  solver/samples.cc
  solver/solver.cc
  solver/sources.cc
  solver/space.cc
  solver/tangent_matrix.cc)
remanence_target(remanence_solver)
target_include_directories(remanence_solver SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(remanence_solver
  PUBLIC remanence::plugin
  PRIVATE Boost::headers Eigen3::Eigen fmt::fmt ${GMSH_LIBRARY})
