# deal.II as ordinary targets, for this build and for the installed package. Its own
# DEAL_II_SETUP_TARGET would add -g and its warnings.
#
# Sets remanence_flavours to those of `release` and `debug` that deal.II has, with a target
# remanence::deal_ii_FLAVOUR for each, and remanence_flavour to the one that this build uses.
# remanence_deal_ii_kind names what a compiled plugin depends on, such as "9.4.1 +MPI +P4EST".

# deal.II's inline code must be compiled as its library was, with -march=native, -fopenmp, -D and
# whatever else we do not know. Only what is known to be each project's own choice is left out.
function(remanence_binding_flags result flags)
  string(JOIN "|" own_choice
    "-W[^,]*" -w "-pedantic(-errors)?" -Qunused-arguments "-Wa,--compress-debug-sections.*"
    "-O.*" "-funroll-(all-)?loops" -fstrict-aliasing "-std=.*" "-f(PIC|pic)"
    "-g(gdb|dwarf-)?[0-9]?" "-f(file|debug|macro)-prefix-map=.*"
    "-fstack-protector.*" "(-Wp,)?-D_FORTIFY_SOURCE=.*")
  separate_arguments(flags NATIVE_COMMAND "${flags}")
  set(kept "")
  set(previous "")
  foreach(flag IN LISTS flags)
    if(previous MATCHES "^-(X[a-z]+|mllvm)$" OR NOT flag MATCHES "^(${own_choice})$")
      if(flag MATCHES " ")
        string(APPEND kept " '${flag}'")
      else()
        string(APPEND kept " ${flag}")
      endif()
    endif()
    set(previous "${flag}")
  endforeach()
  # As one group, or CMake would drop the second -Xcompiler as a repeat.
  string(REGEX REPLACE "^ " "SHELL:" kept "${kept}")
  set(${result} "${kept}" PARENT_SCOPE)
endfunction()

function(remanence_import_deal_ii target FLAVOUR)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(${target} INTERFACE ${DEAL_II_TARGET_${FLAVOUR}})
  # From 9.5 on that target brings the folders, the definitions and the standard itself.
  target_include_directories(${target} INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(${target} INTERFACE
    ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${FLAVOUR}} OMPI_SKIP_MPICXX)
  if(DEAL_II_CXX_FLAGS MATCHES "-std=[a-z]+\\+\\+2")
    target_compile_features(${target} INTERFACE cxx_std_20)
  endif()

  remanence_binding_flags(flags "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${FLAVOUR}}")
  target_compile_options(${target} INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
  remanence_binding_flags(flags "${DEAL_II_LINKER_FLAGS} ${DEAL_II_LINKER_FLAGS_${FLAVOUR}}")
  target_link_options(${target} INTERFACE ${flags})
endfunction()

set(remanence_deal_ii_kind ${DEAL_II_VERSION})
foreach(feature MPI P4EST 64BIT_INDICES)
  if(DEAL_II_WITH_${feature})
    string(APPEND remanence_deal_ii_kind " +${feature}")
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
    remanence_import_deal_ii(${target} ${FLAVOUR})
  endif()
endforeach()
