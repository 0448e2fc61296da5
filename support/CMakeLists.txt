# Helpers that every part uses. Only include/ is public.
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(PNG REQUIRED)

configure_file(include/asperity/version.h.in include/asperity/version.h)
install(FILES include/asperity/error.h ${CMAKE_CURRENT_BINARY_DIR}/include/asperity/version.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/asperity)

asperity_sources(sources source/support source/plot)
add_library(asperity_support STATIC ${sources})
asperity_configure(asperity_support)
target_include_directories(asperity_support PUBLIC include source ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(asperity_support PUBLIC fmt::fmt TBB::tbb PRIVATE PNG::PNG)

if(NOT ASPERITY_BEM_ONLY)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  asperity_sources(sources source/geometry source/ranks)
  add_library(asperity_macro_support STATIC ${sources})
  asperity_configure(asperity_macro_support)
  target_link_libraries(asperity_macro_support PUBLIC asperity_support PRIVATE asperity::deal_ii Eigen3::Eigen)
endif()
