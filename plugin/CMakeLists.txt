find_package(Eigen3 3.4 REQUIRED NO_MODULE)

asperity_sources(sources source)
asperity_library(plugin ${sources})
target_link_libraries(asperity_plugin
  PUBLIC asperity::bem asperity::deal_ii
  PRIVATE $<BUILD_INTERFACE:asperity_macro_support> Eigen3::Eigen ${CMAKE_DL_LIBS})

find_package(CLI11 REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
asperity_sources(sources driver)
add_executable(asperity ${sources})
asperity_configure(asperity)
target_include_directories(asperity PRIVATE driver)
target_link_libraries(asperity PRIVATE asperity::plugin asperity_macro_support CLI11::CLI11
                                       Eigen3::Eigen ${GMSH_LIBRARY} ${MUPARSER_LIBRARY})
install(TARGETS asperity)
