# A host that fetches Remanence from the git repository REMANENCE_URL.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C CXX)

include(FetchContent)
FetchContent_Declare(remanence GIT_REPOSITORY ${REMANENCE_URL} GIT_TAG ${REMANENCE_COMMIT})
FetchContent_MakeAvailable(remanence)

add_executable(hysteretic ${remanence_SOURCE_DIR}/examples/tutorials/1_two_dimensions/hysteretic.cc)
target_link_libraries(hysteretic remanence::plugin)
