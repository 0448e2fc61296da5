# Helpers that every part uses. Only include/ is public.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

configure_file(include/asperity/version.h.in include/asperity/version.h)
install(FILES include/asperity/error.h ${CMAKE_CURRENT_BINARY_DIR}/include/asperity/version.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/asperity)

add_library(asperity_base STATIC archive.cc child_process.cc encoding.cc files.cc line_reader.cc
                                 network.cc parameter_file.cc progress.cc text.cc vtk.cc)
asperity_configure(asperity_base)
target_include_directories(asperity_base PUBLIC ${PROJECT_SOURCE_DIR} include
                                                ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(asperity_base PUBLIC fmt::fmt TBB::tbb
                                    PRIVATE Eigen3::Eigen ICU::i18n ICU::uc ZLIB::ZLIB)

# What only the macro scale needs: geometry, and MPI as deal.II brings it.
if(NOT ASPERITY_BEM_ONLY)
  asperity_sources(geometry geometry)
  add_library(asperity_macro_base STATIC ${geometry} ranks.cc)
  asperity_configure(asperity_macro_base)
  asperity_unite(asperity_macro_base)
  target_link_libraries(asperity_macro_base PUBLIC asperity_base
                                            PRIVATE asperity::deal_ii Eigen3::Eigen)
endif()
