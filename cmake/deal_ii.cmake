# deal.II as ordinary targets, for this build and for the installed package. Its own
# DEAL_II_SETUP_TARGET would add -g and its warnings.
#
# Sets remanence_flavours to those of `release` and `debug` that deal.II has, with a target
# remanence::deal_ii_FLAVOUR for each, and remanence_flavour to the one that this build uses.

foreach(feature MPI P4EST)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "deal.II at ${DEAL_II_PATH} lacks ${feature}; build it with "
      "DEAL_II_WITH_${feature}=ON, or use remanence::material alone")
  endif()
endforeach()

string(TOLOWER "${DEAL_II_BUILD_TYPES}" remanence_flavours)
if(NOT "release" IN_LIST remanence_flavours OR
   (CMAKE_BUILD_TYPE STREQUAL "Debug" AND "debug" IN_LIST remanence_flavours))
  set(remanence_flavour debug)
else()
  set(remanence_flavour release)
endif()

if(NOT DEAL_II_TARGET_CONFIG_INCLUDED)
  include(${DEAL_II_TARGET_CONFIG})
  set(DEAL_II_TARGET_CONFIG_INCLUDED TRUE)
endif()
foreach(FLAVOUR IN LISTS DEAL_II_BUILD_TYPES)
  string(TOLOWER remanence::deal_ii_${FLAVOUR} target)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
    target_include_directories(${target} INTERFACE ${DEAL_II_INCLUDE_DIRS})
    target_compile_definitions(${target} INTERFACE
      ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${FLAVOUR}} OMPI_SKIP_MPICXX)
    separate_arguments(linker_flags NATIVE_COMMAND "${DEAL_II_LINKER_FLAGS}")
    target_link_options(${target} INTERFACE ${linker_flags})
    target_link_libraries(${target} INTERFACE ${DEAL_II_TARGET_${FLAVOUR}})
  endif()
endforeach()
