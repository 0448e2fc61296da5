find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)

asperity_sources(sources .)
add_executable(asperity ${sources})
asperity_configure(asperity)
target_include_directories(asperity PRIVATE .)
target_link_libraries(asperity PRIVATE asperity::plugin asperity_macro_base asperity_plot CLI11::CLI11
                                       Eigen3::Eigen ${GMSH_LIBRARY} ${MUPARSER_LIBRARY})
install(TARGETS asperity)
