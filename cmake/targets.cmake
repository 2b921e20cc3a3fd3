# What all of the project's own targets share.

include(GNUInstallDirs)
set(remanence_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/remanence)

# Warnings, sanitizers, and the include path of the internal headers.
function(remanence_target target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -fno-math-errno
    $<$<BOOL:${REMANENCE_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(REMANENCE_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all
      -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# Parsing the headers of deal.II, Catch2 or JSON is most of the time of compiling or linting a file.
function(remanence_compile_together target n_files)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE ${n_files}
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()

# Installs remanence_NAME as remanence::NAME, with the headers in ./include.
function(remanence_library name)
  remanence_target(remanence_${name})
  set_target_properties(remanence_${name} PROPERTIES EXPORT_NAME ${name})
  add_library(remanence::${name} ALIAS remanence_${name})
  target_include_directories(remanence_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(remanence_${name} PRIVATE $<BUILD_INTERFACE:Boost::headers>)
  install(TARGETS remanence_${name} EXPORT ${name})
  install(EXPORT ${name} NAMESPACE remanence:: DESTINATION ${remanence_package_dir})
  install(DIRECTORY include/ TYPE INCLUDE)
endfunction()
