find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED)

# It shares the laws with the finite elements, and no field code.
add_library(remanence_fourier STATIC
  fourier/coupling.cc
  fourier/film_response.cc
  fourier/kernels.cc
  fourier/solver.cc
  fourier/spectrum.cc)
remanence_target(remanence_fourier)
target_link_libraries(remanence_fourier PUBLIC remanence_reporting PRIVATE Eigen3::Eigen)

add_executable(remanence-film
  command/film_case.cc
  command/main.cc
  command/results.cc)
remanence_target(remanence-film)
target_compile_definitions(remanence-film PRIVATE REMANENCE_VERSION="${PROJECT_VERSION}")
target_link_libraries(remanence-film PRIVATE remanence_fourier CLI11::CLI11)
install(TARGETS remanence-film)
