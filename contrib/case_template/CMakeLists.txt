# Copy this folder, and in the copy run:
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=<pentaflow's prefix or build folder>
#   cmake --build build
#   pentaflow nozzle.prm

cmake_minimum_required(VERSION 3.20)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
project(nozzle LANGUAGES CXX)

find_package(pentaflow REQUIRED)

add_library(nozzle MODULE nozzle.cc)
target_link_libraries(nozzle PRIVATE pentaflow::pentaflow)
