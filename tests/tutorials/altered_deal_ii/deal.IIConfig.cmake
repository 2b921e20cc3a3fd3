# The deal.II whose configuration is in the folder REAL_DEAL_II, as if it had been configured without
# the features in LACKING, and with -march=native if NATIVE is on. Only its variables and config.h
# change. The library is the real one, which is sound for a serial program without VectorizedArray.

include(${REAL_DEAL_II}/deal.IIConfig.cmake)
file(READ ${DEAL_II_PATH}/${DEAL_II_INCLUDE_RELDIR}/deal.II/base/config.h config)

foreach(feature IN LISTS LACKING)
  set(DEAL_II_WITH_${feature} OFF)
  string(REGEX REPLACE "#define DEAL_II_(WITH_${feature}|${feature}_WITH_[A-Z0-9_]+)\n" ""
    config "${config}")
endforeach()

if(NATIVE)
  string(APPEND DEAL_II_CXX_FLAGS " -march=native")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null
    OUTPUT_VARIABLE macros)
  if(macros MATCHES __AVX__) # deal.II's headers then refuse to compile without the flag
    string(REGEX REPLACE "(#define DEAL_II_VECTORIZATION_WIDTH_IN_BITS) [0-9]+" "\\1 256"
      config "${config}")
  endif()
endif()

set(headers ${CMAKE_BINARY_DIR}/altered_deal_ii)
file(CONFIGURE OUTPUT ${headers}/deal.II/base/config.h CONTENT "@config@" @ONLY)
list(PREPEND DEAL_II_INCLUDE_DIRS ${headers})
