cmake_minimum_required(VERSION 3.22)
project(Host C CXX)

find_package(Asperity REQUIRED COMPONENTS plugin)
add_executable(host host.cc)
target_link_libraries(host PRIVATE asperity::plugin)
