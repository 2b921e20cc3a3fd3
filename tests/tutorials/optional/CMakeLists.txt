# A host that can do without Remanence.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C CXX)

find_package(remanence QUIET)
if(remanence_DIR AND NOT remanence_FOUND)
  message(NOTICE "Remanence is not there")
endif()
