# Four worked extensions. Copy this folder, and in the copy run:
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=<pentaflow's prefix or build folder>
#   cmake --build build
#   pentaflow screen.prm
#   pentaflow porous.prm
#   pentaflow dissipation.prm
#   build/find_inlet_pressure

cmake_minimum_required(VERSION 3.20)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
project(extensions LANGUAGES CXX)

find_package(pentaflow REQUIRED)

add_library(screen MODULE screen.cc)
add_library(porous MODULE porous.cc)
add_executable(find_inlet_pressure find_inlet_pressure.cc)
foreach(target screen porous find_inlet_pressure)
  target_link_libraries(${target} PRIVATE pentaflow::pentaflow)
endforeach()

# This one uses deal.II itself.
add_library(dissipation MODULE dissipation.cc)
pentaflow_setup_deal_ii_target(dissipation)
