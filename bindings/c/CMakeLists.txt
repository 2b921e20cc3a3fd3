set(fortran_source ${PROJECT_SOURCE_DIR}/bindings/fortran/remanence.f90)

add_library(remanence_c SHARED remanence.cc)
add_library(remanence::c ALIAS remanence_c)
remanence_target(remanence_c)
remanence_export_only(remanence_c "remanence_*")
target_compile_definitions(remanence_c PRIVATE REMANENCE_VERSION="${PROJECT_VERSION}")
target_include_directories(remanence_c PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(remanence_c PRIVATE remanence_batches)
set_target_properties(remanence_c PROPERTIES
  OUTPUT_NAME remanence
  EXPORT_NAME c
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  INTERFACE_COMPILE_FEATURES "") # a host need not have C++

# A compiled module serves one compiler only, so hosts link this, which compiles the source.
add_library(remanence_fortran INTERFACE)
add_library(remanence::fortran ALIAS remanence_fortran)
set_target_properties(remanence_fortran PROPERTIES EXPORT_NAME fortran)
target_sources(remanence_fortran INTERFACE
  $<BUILD_INTERFACE:${fortran_source}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/remanence.f90>)
target_link_libraries(remanence_fortran INTERFACE remanence_c)

# Relative to its own place, since a package may be unpacked anywhere.
file(RELATIVE_PATH libdir_to_includedir
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(remanence.pc.in remanence.pc @ONLY)

install(TARGETS remanence_c remanence_fortran EXPORT c)
install(EXPORT c NAMESPACE remanence:: DESTINATION ${remanence_package_dir})
install(FILES include/remanence.h ${fortran_source} TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/remanence.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
