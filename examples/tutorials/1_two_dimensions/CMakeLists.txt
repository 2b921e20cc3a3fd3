cmake_minimum_required(VERSION 3.21)
project(two_dimensions LANGUAGES C CXX)

find_package(deal.II 9.4 REQUIRED)
foreach(program nonlinear hysteretic)
  add_executable(${program} ${program}.cc)
  deal_ii_setup_target(${program})
endforeach()

find_package(remanence REQUIRED COMPONENTS plugin)
target_link_libraries(hysteretic remanence::plugin)
