# Which of deal.II's flags reach us and our hosts.
cmake_minimum_required(VERSION 3.21)
set(DEAL_II_TARGET_CONFIG_INCLUDED TRUE)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/deal_ii.cmake)

function(check flags expected)
  remanence_binding_flags(kept "${flags}")
  if(NOT kept STREQUAL expected)
    message(SEND_ERROR "Of '${flags}', '${kept}' is kept, and not '${expected}'")
  endif()
endfunction()

check("-pedantic -fPIC -Wall -Werror=format-security -g -ggdb -O2 -funroll-all-loops -std=c++17" "")
check("-Wall -march=native -O3 -fopenmp-simd" "SHELL:-march=native -fopenmp-simd")
check("-march=znver3 -mtune=znver3 -D_GLIBCXX_USE_CXX11_ABI=0 -stdlib=libc++ -fsanitize=address"
  "SHELL:-march=znver3 -mtune=znver3 -D_GLIBCXX_USE_CXX11_ABI=0 -stdlib=libc++ -fsanitize=address")
check("-Xcompiler -Wall -Wextra -Xcompiler -mavx" "SHELL:-Xcompiler -Wall -Xcompiler -mavx")
check("-ggdb -Wl,-rpath,/opt/lib -gcc-name=gcc" "SHELL:-Wl,-rpath,/opt/lib -gcc-name=gcc")
check("-isystem '/my headers'" "SHELL:-isystem '/my headers'")
