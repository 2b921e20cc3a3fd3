cmake_minimum_required(VERSION 3.21)
project(two_dimensions LANGUAGES C CXX)

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT DEAL_II_WITH_UMFPACK)
  message(FATAL_ERROR "This tutorial solves with UMFPACK; build deal.II with DEAL_II_WITH_UMFPACK=ON")
endif()
if(NOT CMAKE_BUILD_TYPE) # deal_ii_setup_target insists on one that deal.II has
  string(REPLACE DebugRelease Release CMAKE_BUILD_TYPE ${DEAL_II_BUILD_TYPE})
endif()
foreach(program nonlinear hysteretic)
  add_executable(${program} ${program}.cc)
  deal_ii_setup_target(${program})
endforeach()

find_package(remanence REQUIRED COMPONENTS plugin)
target_link_libraries(hysteretic remanence::plugin)
