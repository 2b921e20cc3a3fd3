find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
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
  mesh/script_parameters.cc
  mesh/sides.cc
  mesh/split_cells.cc
  mesh/straighten.cc)
remanence_target(remanence_mesh)
remanence_compile_together(remanence_mesh 8)
target_include_directories(remanence_mesh SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(remanence_mesh
  PRIVATE remanence::material Boost::headers fmt::fmt ${GMSH_LIBRARY})

# Does the same for a mesh of which each rank holds a part, with the plugin's MPI.
add_library(remanence_mesh_parts STATIC
  mesh/parts/cell_order.cc
  mesh/parts/mesh_part.cc
  mesh/parts/mpi_shield.cc
  mesh/parts/parcels.cc
  mesh/parts/part_files.cc
  mesh/parts/part_joints.cc
  mesh/parts/read_part.cc
  mesh/parts/share.cc)
remanence_target(remanence_mesh_parts)
remanence_compile_together(remanence_mesh_parts 10)
target_link_libraries(remanence_mesh_parts
  PRIVATE remanence::plugin remanence_mesh Boost::headers fmt::fmt ${CMAKE_DL_LIBS})

# Finds the currents of 3D coils of any shape on the mesh as read, without deal.II's classes.
add_library(remanence_windings STATIC
  formulation/windings/edge_field.cc
  formulation/windings/mesh_faces.cc
  formulation/windings/path_current.cc
  formulation/windings/path_symmetry.cc
  formulation/windings/region_current.cc
  formulation/windings/substitution.cc)
remanence_target(remanence_windings)
remanence_compile_together(remanence_windings 10)
target_link_libraries(remanence_windings
  PRIVATE remanence::plugin remanence_mesh Eigen3::Eigen fmt::fmt)

# Parts a machine's mesh at its air gap, and joins sides whose nodes differ, without deal.II's classes.
add_library(remanence_seams STATIC
  formulation/seams/mortar.cc
  formulation/seams/periodicity.cc
  formulation/seams/sliding_circle.cc
  mesh/air_gap.cc
  mesh/band.cc)
remanence_target(remanence_seams)
remanence_compile_together(remanence_seams 10)
target_link_libraries(remanence_seams PRIVATE remanence::plugin remanence_mesh Boost::headers fmt::fmt)

# Sparse matrices and their solvers, without deal.II's classes.
add_library(remanence_linear STATIC
  linear/coarsening.cc
  linear/exchange.cc
  linear/frontal_lu.cc
  linear/fronts.cc
  linear/gmres.cc
  linear/linear_solver.cc
  linear/multigrid.cc
  linear/pivoting_lu.cc
  linear/row_matrix.cc
  linear/tangent_matrix.cc
  linear/tiles.cc)
remanence_target(remanence_linear)
remanence_compile_together(remanence_linear 12)
target_link_libraries(remanence_linear PRIVATE remanence::plugin remanence_mesh_parts Eigen3::Eigen)

# The solver behind `remanence solve`, a host of the plugin. The files without deal.II come last,
# and so share a batch.
add_library(remanence_solver STATIC
  conjugate_newton.cc
  discretisation.cc
  equations.cc
  field_problem.cc
  formulation/axisymmetric.cc
  formulation/coil_field.cc
  formulation/conduction.cc
  formulation/element.cc
  formulation/formulation.cc
  formulation/hanging_nodes.cc
  formulation/rectangle_flux.cc
  formulation/seams/traces.cc
  formulation/solid_turn.cc
  formulation/space.cc
  formulation/vector_potential.cc
  linear/constraints.cc
  linear/linear_system.cc
  mesh/distributed_mesh.cc
  mesh/partition.cc
  physics/boundaries.cc
  physics/chords.cc
  physics/circuits.cc
  physics/coils.cc
  physics/conductor_pieces.cc
  physics/conductors.cc
  physics/field_circuits.cc
  physics/materials.cc
  physics/open_boundary.cc
  physics/open_surface.cc
  physics/rotation.cc
  physics/series_response.cc
  physics/textures.cc
  refinement.cc
  results/body_weight.cc
  results/energy.cc
  results/failure.cc
  results/field_files.cc
  results/force.cc
  results/joule_losses.cc
  results/losses.cc
  results/magnetic_work.cc
  results/observer.cc
  results/probes.cc
  results/range_watch.cc
  results/samples.cc
  results/skin_watch.cc
  solver.cc
  bend.cc
  formulation/plane_cut.cc
  formulation/winding.cc
  mesh/read_mesh.cc
  physics/boundary_labels.cc
  physics/circuit_equation.cc
  physics/coil_checks.cc
  physics/exterior.cc
  physics/load_corners.cc
  physics/loops.cc
  results/induced_voltages.cc
  results/stall_watch.cc
  settling/flux_offset.cc)
remanence_target(remanence_solver)
remanence_compile_together(remanence_solver 16)
target_link_libraries(remanence_solver
  PUBLIC remanence::plugin remanence_mesh remanence_mesh_parts remanence_seams
  PRIVATE remanence_linear remanence_windings Boost::headers Eigen3::Eigen fmt::fmt ${METIS_LIBRARY})
