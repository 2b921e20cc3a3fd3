set(examples ${PROJECT_SOURCE_DIR}/examples/bindings)

if(TARGET remanence_c)
  # With a copy of the C++ library beside the shared one, as a host may have.
  remanence_tests(test-c LIBRARIES remanence::c remanence::material SOURCES
    c_interface.cc
    ../support/main.cc)
  add_test(NAME bindings.c COMMAND test-c ~[data])

  # test_programs.py checks what the two examples print. Here they meet the warnings and sanitizers.
  add_executable(loop-c ${examples}/loop.c)
  remanence_target(loop-c)
  set_target_properties(loop-c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_link_libraries(loop-c PRIVATE remanence::c m)
  add_test(NAME bindings.c.loop COMMAND loop-c)

  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
  endif()
  if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    function(remanence_fortran_test name source)
      add_executable(${name}-fortran ${source})
      remanence_target(${name}-fortran)
      set_target_properties(${name}-fortran PROPERTIES Fortran_MODULE_DIRECTORY ${name})
      target_compile_options(${name}-fortran PRIVATE
        -std=f2008 -fcheck=all -ffpe-trap=invalid,zero,overflow)
      target_link_libraries(${name}-fortran PRIVATE remanence::fortran)
      add_test(NAME bindings.fortran.${name} COMMAND ${name}-fortran)
    endfunction()
    remanence_fortran_test(loop ${examples}/loop.f90)
    remanence_fortran_test(test fortran_module.f90)
  else()
    message(WARNING "The Fortran tests are left out: they need gfortran.")
  endif()
endif()

if(NOT TARGET remanence_python OR NOT remanence_has_programs)
  return()
endif()
get_target_property(python remanence_python INTERPRETER)
execute_process(COMMAND ${python} -m pytest --version
  RESULT_VARIABLE lacks_pytest OUTPUT_QUIET ERROR_QUIET)
if(lacks_pytest OR NOT remanence_python_has_numpy)
  message(WARNING "The Python tests are left out: ${python} lacks pytest or NumPy. "
    "Set Python_EXECUTABLE to one that has them.")
  return()
endif()

# With this build's options, ccache spares pip the compiling.
set(same_options "-DREMANENCE_WERROR=${REMANENCE_WERROR} -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE}")
function(remanence_pytest name)
  add_test(NAME bindings.${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${ARGN})
  set_tests_properties(bindings.${name} PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;CMAKE_ARGS=${same_options};OMP_NUM_THREADS=1")
endfunction()
remanence_pytest(python test_fit.py test_laws.py test_loops.py test_points.py)
remanence_pytest(examples test_examples.py)
remanence_pytest(pip test_pip.py)
if(TARGET loop-fortran)
  remanence_pytest(programs test_programs.py)
endif()
