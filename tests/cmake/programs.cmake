# What configuring says to a deal.II that lacks what the solver needs.
cmake_minimum_required(VERSION 3.21)

# The further arguments alter a deal.II 9.8 that has everything.
function(check expected_status expected_text)
  set(settings REMANENCE_PROGRAMS=AUTO DEAL_II_VERSION=9.8.0 DEAL_II_WITH_MPI=ON
    DEAL_II_WITH_P4EST=ON DEAL_II_WITH_METIS=ON DEAL_II_WITH_TRILINOS=ON
    DEAL_II_TRILINOS_WITH_EPETRA=ON ${ARGN})
  list(TRANSFORM settings PREPEND -D)
  execute_process(
    COMMAND ${CMAKE_COMMAND} ${settings} -P ${CMAKE_CURRENT_LIST_DIR}/../../cmake/programs.cmake
    RESULT_VARIABLE status ERROR_VARIABLE text)
  string(REGEX REPLACE "[ \n]+" " " text "${text}")
  if(NOT status EQUAL expected_status OR NOT text MATCHES "${expected_text}")
    message(SEND_ERROR "With ${ARGN}, the status is ${status}, and the message is: ${text}")
  endif()
endfunction()

check(0 "^$")
check(0 "^$" DEAL_II_VERSION=9.7.1 DEAL_II_TRILINOS_WITH_EPETRA=)
check(0 "left out.*needs TRILINOS.*DEAL_II_WITH_TRILINOS=ON" DEAL_II_WITH_TRILINOS=OFF)
check(0 "left out.*needs MPI, P4EST.*DEAL_II_WITH_MPI=ON DEAL_II_WITH_P4EST=ON"
  DEAL_II_WITH_MPI=OFF DEAL_II_WITH_P4EST=OFF)
set(trilinos_17 DEAL_II_TRILINOS_VERSION=17.0 DEAL_II_TRILINOS_WITH_EPETRA=FALSE)
check(0 "left out.*Epetra and Amesos.*yours is 17.0" ${trilinos_17})
check(1 "Epetra.*REMANENCE_PROGRAMS=OFF" ${trilinos_17} REMANENCE_PROGRAMS=ON)
