# Sets remanence_has_programs: whether the solver, and the programs round it, are to be built.

set(lacking "")
foreach(feature MPI P4EST METIS TRILINOS)
  if(NOT DEAL_II_WITH_${feature})
    list(APPEND lacking ${feature})
  endif()
endforeach()
list(JOIN lacking ", " cause)
list(TRANSFORM lacking REPLACE ".+" "DEAL_II_WITH_\\0=ON")
list(JOIN lacking " " remedy)

# The pivoting LU of solver/linear is written in these. Before 9.8, deal.II insisted on them itself.
if(NOT cause AND DEAL_II_VERSION VERSION_GREATER_EQUAL 9.8 AND NOT DEAL_II_TRILINOS_WITH_EPETRA)
  set(cause "Trilinos's Epetra and Amesos")
  set(remedy "a Trilinos up to 16 that has them (17 removed them; yours is \
${DEAL_II_TRILINOS_VERSION})")
endif()

set(remanence_has_programs OFF)
string(CONCAT explanation "The solver needs ${cause}, which deal.II at ${DEAL_II_PATH} lacks. For the "
  "programs, build deal.II with ${remedy}. For the libraries alone, set REMANENCE_PROGRAMS=OFF.")
if(NOT cause)
  set(remanence_has_programs ON)
elseif(REMANENCE_PROGRAMS STREQUAL "AUTO")
  message(WARNING "The programs are left out. ${explanation}")
else()
  message(FATAL_ERROR "${explanation}")
endif()
