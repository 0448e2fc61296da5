cmake_minimum_required(VERSION 3.22)
project(ContactCurve CXX)

find_package(Asperity REQUIRED COMPONENTS bem)
add_executable(contact_curve contact_curve.cc)
target_link_libraries(contact_curve PRIVATE asperity::bem)
