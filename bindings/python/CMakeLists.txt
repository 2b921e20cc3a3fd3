if(REMANENCE_PYTHON STREQUAL "AUTO")
  if(REMANENCE_SANITIZE) # Python could not load the module
    return()
  endif()
  set(need QUIET)
else()
  set(need REQUIRED)
endif()
find_package(Python 3.11 ${need} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  set(PYBIND11_FINDPYTHON ON)
  find_package(pybind11 2.10 ${need} CONFIG)
  find_package(nlohmann_json ${need})
endif()
if(NOT (Python_FOUND AND pybind11_FOUND AND nlohmann_json_FOUND))
  message(STATUS "The Python package is left out: it needs Python 3.11 or later with its headers, "
    "pybind11 and nlohmann_json.")
  return()
endif()

execute_process(COMMAND ${Python_EXECUTABLE} -c "import numpy"
  RESULT_VARIABLE lacks_numpy OUTPUT_QUIET ERROR_QUIET)
string(COMPARE EQUAL "${lacks_numpy}" 0 has_numpy)
set(remanence_python_has_numpy ${has_numpy} CACHE INTERNAL "Running needs it, but building does not")

# With PYTHONPATH=build/python, Python finds the package.
set(package ${PROJECT_BINARY_DIR}/python/remanence)
set(copies "")
foreach(file __init__.py _arguments.py _core.pyi _diagnostics.py _fit.py _law.py _loop.py _points.py
    py.typed)
  add_custom_command(OUTPUT ${package}/${file} DEPENDS remanence/${file}
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/remanence/${file} ${package}/${file})
  list(APPEND copies ${package}/${file})
endforeach()
add_custom_target(remanence_python_files DEPENDS ${copies})

Python_add_library(remanence_python MODULE WITH_SOABI core.cc)
remanence_target(remanence_python)
remanence_export_only(remanence_python PyInit__core)
add_dependencies(remanence_python remanence_python_files)
target_compile_definitions(remanence_python PRIVATE REMANENCE_VERSION="${PROJECT_VERSION}")
target_compile_options(remanence_python PRIVATE -O1) # it is all glue, and slow to compile
target_link_libraries(remanence_python PRIVATE pybind11::headers remanence_batches remanence_commands)
set_target_properties(remanence_python PROPERTIES
  OUTPUT_NAME _core
  CXX_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY $<1:${package}> # an expression, so that no configuration is appended
  INTERPRETER ${Python_EXECUTABLE})
