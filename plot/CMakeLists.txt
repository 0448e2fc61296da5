find_package(PNG REQUIRED)

asperity_sources(sources .)
add_library(asperity_plot STATIC ${sources})
asperity_configure(asperity_plot)
asperity_unite(asperity_plot)
target_link_libraries(asperity_plot PUBLIC asperity_base PRIVATE PNG::PNG)
