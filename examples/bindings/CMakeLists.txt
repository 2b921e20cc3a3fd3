cmake_minimum_required(VERSION 3.21)
project(loops LANGUAGES C Fortran)

find_package(remanence REQUIRED COMPONENTS c)

add_executable(loop_c loop.c)
target_link_libraries(loop_c remanence::c m)

add_executable(loop_fortran loop.f90)
target_link_libraries(loop_fortran remanence::fortran)
