cmake_minimum_required(VERSION 3.21)
project(edge_elements LANGUAGES C CXX)

find_package(remanence REQUIRED COMPONENTS plugin)
add_executable(edge_elements edge_elements.cc)
target_link_libraries(edge_elements remanence::plugin)
