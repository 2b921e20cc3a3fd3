if(NOT REMANENCE_C AND NOT REMANENCE_PYTHON)
  return()
endif()
find_package(fmt REQUIRED)

add_library(remanence_batches STATIC EXCLUDE_FROM_ALL batches.cc)
remanence_target(remanence_batches)
target_link_libraries(remanence_batches PUBLIC remanence::material fmt::fmt)

# Exports only the symbols that match `pattern`. A host may then link its own copy of the C++
# library, or of what that uses.
function(remanence_export_only target pattern)
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-exported_symbol,_${pattern}")
  else()
    set(script ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
    file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${pattern}; local: *; };\n")
    target_link_options(${target} PRIVATE LINKER:--version-script=${script} LINKER:--as-needed)
  endif()
endfunction()

if(REMANENCE_C)
  add_subdirectory(c)
endif()
if(REMANENCE_PYTHON)
  add_subdirectory(python)
endif()
