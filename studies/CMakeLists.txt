find_package(CLI11 REQUIRED)

asperity_sources(sources .)
add_executable(asperity-study ${sources})
asperity_configure(asperity-study)
target_compile_options(asperity-study PRIVATE -O1)
target_link_libraries(asperity-study PRIVATE asperity::bem asperity_process asperity_plot CLI11::CLI11
                                             ${GMSH_LIBRARY})
add_dependencies(asperity-study asperity)
