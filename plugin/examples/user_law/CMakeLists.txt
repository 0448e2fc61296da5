cmake_minimum_required(VERSION 3.22)
project(UserLaw CXX)

find_package(Asperity REQUIRED COMPONENTS laws)
add_library(gasket MODULE gasket.cc)
target_link_libraries(gasket PRIVATE asperity::laws)

add_executable(check_gasket check_gasket.cc)
target_link_libraries(check_gasket PRIVATE asperity::laws)
