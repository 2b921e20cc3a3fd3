find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

# What the command and the Python module share. It is not installed.
add_library(remanence_commands STATIC
  fit.cc
  fit_data.cc
  fit_errors.cc
  loop.cc
  loop_figures.cc
  quantity.cc)
remanence_target(remanence_commands)
remanence_compile_together(remanence_commands 6)
target_link_libraries(remanence_commands
  PUBLIC remanence::material fmt::fmt nlohmann_json::nlohmann_json)
