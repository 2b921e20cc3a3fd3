# All at once. Each folder is also a project of its own, to copy.
cmake_minimum_required(VERSION 3.21)
project(tutorials LANGUAGES C CXX)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
foreach(folder 1_two_dimensions 2_edge_elements 3_adaptive_mpi 4_own_law 5_one_point 6_kinsol)
  add_subdirectory(${folder})
endforeach()
