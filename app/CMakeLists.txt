find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)

# Plots, CSV and exit statuses, shared by every program.
add_library(remanence_reporting STATIC
  exit_status.cc
  report/escape.cc
  report/plot.cc)
remanence_target(remanence_reporting)
target_link_libraries(remanence_reporting
  PUBLIC remanence::material Boost::headers fmt::fmt nlohmann_json::nlohmann_json)

# The keys of a case, which `remanence keys` prints without the solver.
add_library(remanence_case_keys STATIC case/keys.cc)
remanence_target(remanence_case_keys)
target_link_libraries(remanence_case_keys PRIVATE fmt::fmt)

# Reads case files.
add_library(remanence_case STATIC
  case/coil_shapes.cc
  case/coils.cc
  case/conductors.cc
  case/expression.cc
  case/physics.cc
  case/quadrature.cc
  case/rotor.cc
  case/settings.cc
  case/slot_layout.cc
  case/steering.cc
  case/texture.cc
  case/time_table.cc
  case/waveform.cc
  case/winding_plan.cc
  case/windings.cc)
remanence_target(remanence_case)
remanence_compile_together(remanence_case 20)
target_include_directories(remanence_case SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})
target_link_libraries(remanence_case
  PUBLIC remanence_case_keys
  PRIVATE remanence_solver Boost::headers fmt::fmt ${MUPARSER_LIBRARY})

# `remanence new`, which needs Gmsh but not the solver.
add_library(remanence_new STATIC new/first_case.cc new/new_command.cc)
remanence_target(remanence_new)
remanence_compile_together(remanence_new 2)
target_link_libraries(remanence_new PRIVATE remanence::material remanence_mesh Boost::headers fmt::fmt)

# The robustness benchmark's worker settles its cases too.
add_library(remanence_settling STATIC solve/settling.cc)
remanence_target(remanence_settling)
target_link_libraries(remanence_settling
  PRIVATE remanence_case remanence_solver fmt::fmt nlohmann_json::nlohmann_json)

# The commands that need no mesh.
add_library(remanence_material_commands STATIC
  arguments.cc
  fit/construct_command.cc
  fit/fit_command.cc
  fit/fit_plots.cc
  point/loop_command.cc
  point/materials_command.cc)
remanence_target(remanence_material_commands)
remanence_compile_together(remanence_material_commands 10)
target_compile_definitions(remanence_material_commands PUBLIC REMANENCE_VERSION="${PROJECT_VERSION}")
target_link_libraries(remanence_material_commands
  PUBLIC remanence_commands remanence_reporting CLI11::CLI11)

# The others; see hand_over.h.
add_executable(remanence-solver
  main.cc
  solve/command.cc
  solve/energy_figures.cc
  solve/field_picture.cc
  solve/folder_lock.cc
  solve/launcher.cc
  solve/loss_checks.cc
  solve/loss_figures.cc
  solve/loss_map.cc
  solve/loss_table.cc
  solve/output_folder.cc
  solve/peak_field.cc
  solve/progress.cc
  solve/record_notes.cc
  solve/report.cc
  solve/rotor_figures.cc
  solve/run.cc
  solve/skin_checks.cc
  solve/slice.cc
  solve/step_checks.cc
  solve/stop_signals.cc
  solve/summary.cc
  solve/tables.cc
  solve/winding_figures.cc)
remanence_target(remanence-solver)
remanence_compile_together(remanence-solver 12)
target_compile_definitions(remanence-solver PRIVATE REMANENCE_WITH_SOLVER)
target_link_libraries(remanence-solver
  PRIVATE remanence_case remanence_material_commands remanence_new remanence_settling
    remanence_solver PNG::PNG)

add_executable(remanence hand_over.cc main.cc)
remanence_target(remanence)
target_link_libraries(remanence PRIVATE remanence_case_keys remanence_material_commands)
add_dependencies(remanence remanence-solver)
install(TARGETS remanence remanence-solver)
