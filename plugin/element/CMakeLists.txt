find_package(Eigen3 3.4 REQUIRED NO_MODULE)

# A program that loads both of deal.II's libraries crashes, so there is a plugin for each. They share
# all files but one, and asperity::plugin picks the one that fits its consumer.
asperity_sources(sources .)
list(FILTER sources EXCLUDE REGEX "interface_element\\.cc")
add_library(asperity_element OBJECT ${sources})
asperity_configure(asperity_element)
asperity_unite(asperity_element)
target_compile_options(asperity_element PRIVATE -fno-semantic-interposition)
target_include_directories(asperity_element PRIVATE include)
target_link_libraries(asperity_element PRIVATE asperity::laws asperity_macro_base asperity::deal_ii Eigen3::Eigen)

foreach(flavour release debug)
  set(target asperity_plugin_${flavour})
  asperity_library(plugin_${flavour} interface_element.cc $<TARGET_OBJECTS:asperity_element>)
  target_link_libraries(${target}
    PUBLIC asperity::laws asperity::deal_ii
    PRIVATE $<BUILD_INTERFACE:asperity_macro_base> Eigen3::Eigen)
endforeach()
set_target_properties(asperity_plugin_release PROPERTIES OUTPUT_NAME asperity_plugin ASPERITY_DEAL_II_DEBUG OFF)
set_target_properties(asperity_plugin_debug PROPERTIES
  OUTPUT_NAME asperity_plugin.g ASPERITY_DEAL_II_DEBUG ON EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(asperity_plugin_debug PRIVATE -O0)

add_library(asperity_plugin INTERFACE)
add_library(asperity::plugin ALIAS asperity_plugin)
set_target_properties(asperity_plugin PROPERTIES EXPORT_NAME plugin)
target_link_libraries(asperity_plugin INTERFACE
  $<IF:$<BOOL:$<TARGET_PROPERTY:ASPERITY_DEAL_II_DEBUG>>,asperity::plugin_debug,asperity::plugin_release>)
asperity_export(plugin)
