# find_package(remanence), and the archives that `cpack` makes.

include(CMakePackageConfigHelpers)
configure_file(cmake/remanence-config.cmake.in remanence-config.cmake @ONLY)
write_basic_package_version_file(remanence-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/remanence-config.cmake
  ${PROJECT_BINARY_DIR}/remanence-config-version.cmake
  DESTINATION ${remanence_package_dir})
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The Remanence maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Magnetic hysteresis for finite-element solvers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries are static, so a host links what they use.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libceres-dev, libfmt-dev, libhwy-dev, libtomlplusplus-dev")
if(REMANENCE_PLUGIN)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libdeal.ii-dev")
endif()
include(CPack)
