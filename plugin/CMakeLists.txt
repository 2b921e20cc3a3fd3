find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

# What a host links. deal.II's inline code differs between its debug and release builds, so a
# package holds a plugin for each.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(remanence_flavours ${remanence_flavour})
endif()
# Clang refuses its explicit instantiations in one batch with those of the whole class.
set_source_files_properties(history/data_out.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(flavour IN LISTS remanence_flavours)
  add_library(remanence_plugin_${flavour}
    checkpoint/block_file.cc
    checkpoint/checkpoint.cc
    checkpoint/checkpoint_file.cc
    checkpoint/identity.cc
    exchange.cc
    history/courier.cc
    history/data_out.cc
    history/depot.cc
    history/history.cc
    history/mesh_transfer.cc
    history/orientations.cc
    history/point_store.cc
    parameter_handler.cc)
  # deal.II comes first, since a Boost that it bundles must hide any other.
  target_link_libraries(remanence_plugin_${flavour}
    PUBLIC remanence::material remanence::deal_ii_${flavour}
    PRIVATE fmt::fmt)
  remanence_library(plugin_${flavour})
  remanence_compile_together(remanence_plugin_${flavour} 16)
  if(NOT flavour STREQUAL remanence_flavour)
    set_target_properties(remanence_plugin_${flavour} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  if(flavour STREQUAL "debug")
    target_compile_options(remanence_plugin_debug PRIVATE -O0 -UNDEBUG)
  endif()
endforeach()
add_library(remanence::plugin ALIAS remanence_plugin_${remanence_flavour})
