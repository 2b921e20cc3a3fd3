# deal.II as an ordinary target. Its own DEAL_II_SETUP_TARGET would add -g and its warnings.

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI TRILINOS METIS)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "deal.II at ${DEAL_II_PATH} lacks ${feature}; "
      "build it with DEAL_II_WITH_${feature}=ON, or set REMANENCE_PLUGIN=OFF")
  endif()
endforeach()

if(DEAL_II_BUILD_TYPE STREQUAL "Debug" OR
   (CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"))
  set(flavour DEBUG)
else()
  set(flavour RELEASE)
endif()
include(${DEAL_II_TARGET_CONFIG})

add_library(remanence_deal_ii INTERFACE)
target_include_directories(remanence_deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(remanence_deal_ii INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}} OMPI_SKIP_MPICXX)
target_link_libraries(remanence_deal_ii INTERFACE ${DEAL_II_TARGET_${flavour}})
