cmake_minimum_required(VERSION 3.21)
project(one_point LANGUAGES C CXX)

find_package(remanence REQUIRED COMPONENTS material)
add_executable(one_point one_point.cc)
target_link_libraries(one_point remanence::material)
