find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(remanence_benchmark_support STATIC
  support/benchmark.cc
  support/ring.cc
  support/solve_runner.cc)
remanence_target(remanence_benchmark_support)
set_source_files_properties(support/solve_runner.cc PROPERTIES COMPILE_DEFINITIONS
  "REMANENCE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";REMANENCE_PROGRAM_DIR=\"${PROJECT_BINARY_DIR}/bin\"")
target_link_libraries(remanence_benchmark_support PUBLIC remanence_reporting)

add_executable(remanence-robustness-worker robustness/worker.cc)
remanence_target(remanence-robustness-worker)
target_link_libraries(remanence-robustness-worker
  PRIVATE remanence_case remanence_settling remanence_solver nlohmann_json::nlohmann_json)

add_executable(remanence-benchmark
  adaptive/adaptive.cc
  coils/coils.cc
  devices/devices.cc
  eddy_currents/eddy_currents.cc
  eddy_currents/exact_conductors.cc
  eddy_currents/meshed_sheet.cc
  eddy_currents/relay.cc
  energy/energy.cc
  exact/exact.cc
  examples/examples.cc
  fitting/measured.cc
  fitting/papers.cc
  fitting/synthetic.cc
  gapped_core/gapped_core.cc
  iron_loss/iron_loss.cc
  iron_loss/steels.cc
  laws/laws.cc
  machines/machines.cc
  main.cc
  motor/motor.cc
  open_space/open_space.cc
  papers/hodgdon.cc
  papers/jiles.cc
  robustness/cases.cc
  robustness/coils.cc
  robustness/conductors.cc
  robustness/materials.cc
  robustness/robustness.cc
  robustness/surroundings.cc
  robustness/waves.cc
  settling/settling.cc
  sheets/resolved_sheet.cc
  sheets/sheets.cc
  speed/getdp.cc
  speed/getdp_3d.cc
  speed/overhead.cc
  speed/parts.cc
  speed/scaling.cc
  speed/start_up.cc
  speed/steels.cc
  team13/team13.cc
  team20/team20.cc
  team32/team32.cc
  thin_film/elements.cc
  thin_film/figures.cc)
remanence_target(remanence-benchmark)
target_link_libraries(remanence-benchmark PRIVATE remanence_benchmark_support remanence_fourier)
add_dependencies(remanence-benchmark remanence remanence-robustness-worker)

# Without REMANENCE_DATA, a run that compares with measurements ends with the status 77.
function(remanence_benchmark_test name)
  add_test(NAME benchmark.${name} COMMAND remanence-benchmark ${ARGN} --coarse)
  set_tests_properties(benchmark.${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

foreach(name adaptive coils devices energy exact examples gapped-core getdp iron-loss laws motor open-space overhead papers parts robustness scaling settling sheets team13 team32 thin-film)
  remanence_benchmark_test(${name} ${name})
endforeach()
remanence_benchmark_test(start-up start-up)
foreach(name eddy-currents fitting machines team20)
  remanence_benchmark_test(${name}.own ${name} --without-data)
  remanence_benchmark_test(${name}.data ${name} --only-data)
endforeach()

if(TARGET remanence_c AND TARGET remanence_python)
  get_target_property(python remanence_python INTERPRETER)
  add_library(remanence_bindings_benchmark STATIC bindings/bindings.cc)
  remanence_target(remanence_bindings_benchmark)
  target_compile_definitions(remanence_bindings_benchmark PRIVATE REMANENCE_INTERPRETER="${python}")
  target_link_libraries(remanence_bindings_benchmark PRIVATE remanence::c remanence_benchmark_support)
  set_property(SOURCE main.cc APPEND PROPERTY COMPILE_DEFINITIONS REMANENCE_WITH_BINDINGS)
  target_link_libraries(remanence-benchmark PRIVATE remanence_bindings_benchmark)
  add_dependencies(remanence-benchmark remanence_python)
  if(remanence_python_has_numpy)
    remanence_benchmark_test(bindings bindings)
  endif()
endif()
