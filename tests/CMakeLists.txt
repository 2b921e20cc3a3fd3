find_package(Boost 1.74 REQUIRED)
find_package(Catch2 REQUIRED)
find_package(fmt REQUIRED)

add_library(test_session STATIC support/session.cc)
remanence_target(test_session)
target_compile_options(test_session PUBLIC -O0) # Catch2 compiles several times faster
target_link_libraries(test_session PUBLIC Catch2::Catch2 Boost::headers fmt::fmt)

# Cases with the tag [data] read REMANENCE_DATA. They make a test of their own, NAME.data, which is
# skipped without it; every other test leaves them out.
function(remanence_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${tests_SOURCES})
  remanence_target(${name})
  target_link_libraries(${name} PRIVATE test_session ${tests_LIBRARIES})
  string(REPLACE "test-" "" suite ${name})
  foreach(source ${tests_SOURCES})
    file(STRINGS ${source} tagged REGEX "\\[data\\][^ ]*\"\\)")
    if(tagged)
      add_test(NAME ${suite}.data COMMAND ${name} [data])
      set_tests_properties(${suite}.data PROPERTIES SKIP_RETURN_CODE 77)
      break()
    endif()
  endforeach()
endfunction()

remanence_tests(test-material LIBRARIES remanence::material SOURCES
  material/anhysteretic.cc
  material/contract.cc
  material/dynamic_loops.cc
  material/effects.cc
  material/fit.cc
  material/hodgdon.cc
  material/jiles_atherton.cc
  material/known_range.cc
  material/lanes.cc
  material/lin_loops.cc
  material/loops.cc
  material/loss_tables.cc
  material/magnets.cc
  material/material_file.cc
  material/measurements.cc
  material/ordinary_slips.cc
  material/properties.cc
  material/sheets.cc
  material/single_valued.cc
  material/specimens.cc
  material/stop.cc
  material/stop_fit.cc
  material/tables.cc
  material/uniaxial.cc
  material/user_laws.cc
  support/main.cc)
# Two halves, since under the sanitizers nothing else runs beside them.
add_test(NAME material COMMAND test-material ~[contract]~[data])
add_test(NAME material.contract COMMAND test-material [contract]~[data])

foreach(topic flags programs)
  add_test(NAME cmake.${topic}
    COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/cmake/${topic}.cmake)
endforeach()

add_subdirectory(bindings)

if(NOT REMANENCE_PLUGIN)
  return()
elseif(NOT DEAL_II_WITH_P4EST)
  message(WARNING "The plugin's tests are left out: they need a deal.II with MPI and P4EST.")
  return()
endif()

function(remanence_on_one_and_two_ranks suite)
  add_test(NAME ${suite}.serial COMMAND test-${suite} ~[data])
  add_test(NAME ${suite}.parallel COMMAND mpirun -n 2 $<TARGET_FILE:test-${suite}> ~[data])
  set_tests_properties(${suite}.parallel PROPERTIES PROCESSORS 2 ENVIRONMENT
    "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1")
endfunction()

remanence_tests(test-plugin LIBRARIES remanence::plugin SOURCES
  plugin/checkpoint.cc
  plugin/history.cc
  plugin/host.cc
  plugin/losses.cc
  plugin/mesh_change.cc
  plugin/newton.cc
  plugin/quadratures.cc
  plugin/transport.cc
  plugin/turning.cc
  support/mpi_main.cc)
remanence_compile_together(test-plugin 16)
remanence_on_one_and_two_ranks(plugin)

if(NOT remanence_has_programs)
  return()
endif()

remanence_tests(test-solver LIBRARIES remanence_solver SOURCES
  solver/conductors.cc
  solver/linear.cc
  solver/patch.cc
  solver/probes.cc
  solver/tangents.cc
  support/mpi_main.cc)
remanence_compile_together(test-solver 10)
remanence_on_one_and_two_ranks(solver)

# On three ranks, so that some share a part and some have several.
remanence_tests(test-parts
  LIBRARIES remanence_benchmark_support remanence_mesh_parts remanence_mesh remanence::plugin
  SOURCES parts/main.cc parts/mpi.cc parts/reading.cc)
remanence_compile_together(test-parts 10)
add_test(NAME parts COMMAND mpirun -n 3 $<TARGET_FILE:test-parts>)
set_tests_properties(parts PROPERTIES PROCESSORS 2 ENVIRONMENT
  "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1")

remanence_tests(test-app LIBRARIES remanence_benchmark_support remanence_mesh SOURCES
  app/adapt.cc
  app/bad_input.cc
  app/circuits.cc
  app/cocr.cc
  app/coil_shapes.cc
  app/conductors.cc
  app/convergence.cc
  app/devices.cc
  app/energy.cc
  app/film.cc
  app/fit.cc
  app/losses.cc
  app/mesh_cells.cc
  app/mesh_joints.cc
  app/mesh_parts.cc
  app/meshes.cc
  app/new_case.cc
  app/open_space.cc
  app/periodic.cc
  app/point_commands.cc
  app/results.cc
  app/resume.cc
  app/rotor.cc
  app/settling.cc
  app/solve.cc
  app/textures.cc
  app/windings.cc
  support/main.cc)
remanence_compile_together(test-app 20)
add_dependencies(test-app remanence remanence-film)
foreach(tag adapt circuit conductor device film fit input loss mesh new open point result resume rotor settle solve texture winding)
  add_test(NAME app.${tag} COMMAND test-app [${tag}]~[data])
endforeach()

remanence_tests(test-verdicts LIBRARIES remanence_benchmark_support SOURCES
  benchmarks/verdicts.cc
  support/main.cc)
add_test(NAME verdicts COMMAND test-verdicts ~[data])

# scripts/tutorials runs this, once it has built them against the installed package.
remanence_tests(test-tutorials LIBRARIES remanence_benchmark_support SOURCES
  support/main.cc
  tutorials/tutorials.cc)
add_dependencies(test-tutorials remanence)
target_compile_definitions(test-tutorials PRIVATE
  REMANENCE_HAS_KINSOL=$<AND:$<BOOL:${DEAL_II_WITH_SUNDIALS}>,$<BOOL:${DEAL_II_WITH_UMFPACK}>>)

# Never built: this gives scripts/lint the commands for the tutorials.
file(GLOB tutorial_sources ${PROJECT_SOURCE_DIR}/examples/tutorials/*/*.cc)
if(NOT DEAL_II_WITH_SUNDIALS)
  list(FILTER tutorial_sources EXCLUDE REGEX 6_kinsol)
endif()
add_library(tutorials_for_lint OBJECT EXCLUDE_FROM_ALL ${tutorial_sources})
remanence_target(tutorials_for_lint)
target_link_libraries(tutorials_for_lint PRIVATE remanence::plugin)
