find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

# What a host links. deal.II's inline code differs between its debug and release builds, so a
# package holds a plugin for each.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(remanence_flavours ${remanence_flavour})
endif()
# Clang refuses its explicit instantiations in one batch with those of the whole class.
set_source_files_properties(history/data_out.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(flavour IN LISTS remanence_flavours)
  add_library(remanence_plugin_${flavour}
    checkpoint/block_file.cc
    checkpoint/checkpoint.cc
    checkpoint/checkpoint_file.cc
    checkpoint/identity.cc
    collective.cc
    history/data_out.cc
    history/history.cc
    history/mesh_transfer.cc
    history/point_store.cc
    parameter_handler.cc)
  remanence_library(plugin_${flavour})
  remanence_compile_together(remanence_plugin_${flavour} 10)
  target_link_libraries(remanence_plugin_${flavour}
    PUBLIC remanence::material remanence::deal_ii_${flavour}
    PRIVATE fmt::fmt)
  if(NOT flavour STREQUAL remanence_flavour)
    set_target_properties(remanence_plugin_${flavour} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  if(flavour STREQUAL "debug")
    target_compile_options(remanence_plugin_debug PRIVATE -O0 -UNDEBUG)
  endif()
endforeach()
add_library(remanence::plugin ALIAS remanence_plugin_${remanence_flavour})

if(NOT REMANENCE_PROGRAMS)
  return()
endif()
find_package(Eigen3 3.4 REQUIRED)
find_path(GMSH_INCLUDE_DIR gmsh.h REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

# Reads, repairs and checks a mesh, without deal.II or MPI.
add_library(remanence_mesh STATIC
  mesh/box_tree.cc
  mesh/cell_shape.cc
  mesh/child_process.cc
  mesh/contacts.cc
  mesh/entity_groups.cc
  mesh/gmsh_model.cc
  mesh/gmsh_reader.cc
  mesh/gmsh_session.cc
  mesh/joints.cc
  mesh/mesh.cc
  mesh/mesh_checks.cc
  mesh/plain_copies.cc
  mesh/sides.cc
  mesh/split_cells.cc
  mesh/straighten.cc)
remanence_target(remanence_mesh)
remanence_compile_together(remanence_mesh 8)
target_include_directories(remanence_mesh SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(remanence_mesh
  PRIVATE remanence::material Boost::headers fmt::fmt ${GMSH_LIBRARY})

# The solver behind `remanence solve`, which is one such host.
add_library(remanence_solver STATIC
  mesh/boundary_labels.cc
  mesh/distributed_mesh.cc
  mesh/partition.cc
  mesh/read_mesh.cc
  output/field_files.cc
  solver/circuit_equation.cc
  solver/circuits.cc
  solver/coil_checks.cc
  solver/coil_field.cc
  solver/element.cc
  solver/field_equations.cc
  solver/field_problem.cc
  solver/force.cc
  solver/hanging_nodes.cc
  solver/linear_solver.cc
  solver/observer.cc
  solver/plane_cut.cc
  solver/preconditioners.cc
  solver/probes.cc
  solver/refinement.cc
  solver/samples.cc
  solver/sections.cc
  solver/solver.cc
  solver/sources.cc
  solver/space.cc
  solver/tangent_matrix.cc
  solver/winding.cc)
remanence_target(remanence_solver)
remanence_compile_together(remanence_solver 9)
target_link_libraries(remanence_solver
  PUBLIC remanence::plugin remanence_mesh
  PRIVATE Boost::headers Eigen3::Eigen fmt::fmt ${METIS_LIBRARY})
