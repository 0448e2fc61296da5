cmake_minimum_required(VERSION 3.22)
project(Asperity VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Finite elements for joints between rough surfaces")

option(ASPERITY_BEM_ONLY "Build only the micro scale, which needs no deal.II" OFF)
option(ASPERITY_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ASPERITY_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    unset(CMAKE_CXX_COMPILER_LAUNCHER CACHE)
  endif()
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)

if(NOT ASPERITY_BEM_ONLY)
  include(cmake/deal_ii.cmake)
endif()

add_subdirectory(support)
add_subdirectory(bem)
if(NOT ASPERITY_BEM_ONLY)
  add_subdirectory(plugin)
endif()
include(cmake/package.cmake)

if(ASPERITY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
