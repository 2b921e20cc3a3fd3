# A host that asks for the version it was written for.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C CXX)

find_package(remanence 0.1 REQUIRED COMPONENTS material)
message(NOTICE "Remanence is there")
