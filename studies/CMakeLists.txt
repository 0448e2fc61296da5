find_package(CLI11 REQUIRED)

add_library(asperity_summits MODULE laws/summits.cc)
asperity_configure(asperity_summits)
target_link_libraries(asperity_summits PRIVATE asperity::laws)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(asperity-study ${sources})
asperity_configure(asperity-study)
asperity_unite(asperity-study)
target_compile_options(asperity-study PRIVATE -O1)
target_link_libraries(asperity-study PRIVATE asperity::bem asperity_process asperity_plot CLI11::CLI11
                                             ${GMSH_LIBRARY})
add_dependencies(asperity-study asperity asperity_summits)
