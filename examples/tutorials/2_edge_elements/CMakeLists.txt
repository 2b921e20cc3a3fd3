cmake_minimum_required(VERSION 3.21)
project(edge_elements LANGUAGES C CXX)

find_package(remanence REQUIRED COMPONENTS plugin)
if(NOT DEAL_II_WITH_UMFPACK)
  message(FATAL_ERROR "This tutorial solves with UMFPACK; build deal.II with DEAL_II_WITH_UMFPACK=ON")
endif()
add_executable(edge_elements edge_elements.cc)
target_link_libraries(edge_elements remanence::plugin)
