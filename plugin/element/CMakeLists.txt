find_package(Eigen3 3.4 REQUIRED NO_MODULE)

asperity_sources(sources .)
asperity_library(plugin ${sources})
target_link_libraries(asperity_plugin
  PUBLIC asperity::laws asperity::deal_ii
  PRIVATE $<BUILD_INTERFACE:asperity_macro_base> Eigen3::Eigen)
