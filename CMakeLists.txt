cmake_minimum_required(VERSION 3.22)
project(uzawa VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Uzawa solvers for saddle-point problems")

option(UZAWA_TESTS "Build the tests, if GoogleTest and RapidCheck are there" ON)
option(UZAWA_WERROR "Treat compiler warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug for deal.II's assertions" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/compiler.cmake)

add_subdirectory(src)

foreach(program cavity elasticity darcy uzawa)
  add_executable(${program}-program apps/${program}.cc)
  set_target_properties(${program}-program PROPERTIES OUTPUT_NAME ${program})
  target_link_libraries(${program}-program PRIVATE uzawa)
endforeach()

if(DEAL_II_WITH_PETSC)
  add_subdirectory(benchmarks)
endif()
