# Hosts in the manner of deal.II's tutorials. CMAKE_BUILD_TYPE picks its debug or release library.
cmake_minimum_required(VERSION 3.22)
project(Styles C CXX)

find_package(deal.II 9.4 REQUIRED)
find_package(Asperity REQUIRED COMPONENTS plugin)
foreach(host petsc hp matrix_free)
  add_executable(${host} ${host}.cc)
  deal_ii_setup_target(${host})
  target_link_libraries(${host} asperity::plugin)
endforeach()
