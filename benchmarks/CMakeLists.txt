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

add_executable(remanence-benchmark
  adaptive/adaptive.cc
  devices/devices.cc
  exact/exact.cc
  examples/examples.cc
  fitting/measured.cc
  fitting/papers.cc
  fitting/synthetic.cc
  gapped_core/gapped_core.cc
  laws/laws.cc
  main.cc
  papers/hodgdon.cc
  papers/jiles.cc
  speed/getdp.cc
  speed/overhead.cc
  speed/scaling.cc
  speed/steels.cc
  team13/team13.cc
  team20/team20.cc
  team32/team32.cc
  thin_film/elements.cc
  thin_film/figures.cc)
remanence_target(remanence-benchmark)
target_link_libraries(remanence-benchmark PRIVATE remanence_benchmark_support remanence_fourier)
add_dependencies(remanence-benchmark remanence)

foreach(name adaptive devices exact examples fitting gapped-core getdp laws overhead papers scaling team13 team20 team32 thin-film)
  add_test(NAME benchmark.${name} COMMAND remanence-benchmark ${name} --coarse)
endforeach()
