cmake_minimum_required(VERSION 3.21)
project(adaptive LANGUAGES C CXX)

find_package(remanence REQUIRED COMPONENTS plugin)
add_executable(adaptive adaptive.cc)
target_link_libraries(adaptive remanence::plugin)
