find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BEM_LIBRARIES REQUIRED IMPORTED_TARGET fftw3 fftw3f libzip pugixml libmd)

asperity_sources(sources source)
asperity_library(bem ${sources})
asperity_unite(asperity_bem)
target_include_directories(asperity_bem PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/base/include>
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/base/include>)
target_include_directories(asperity_bem PRIVATE source)
target_link_libraries(asperity_bem PRIVATE Boost::headers Eigen3::Eigen PkgConfig::BEM_LIBRARIES)
target_compile_options(asperity_bem PRIVATE -fno-trapping-math)
# A seed must give the same heights on every platform.
set_source_files_properties(source/surface/midpoint.cc source/surface/spectral.cc
                            source/surface/summits.cc PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
asperity_sources(sources cli)
add_executable(asperity-bem ${sources})
asperity_configure(asperity-bem)
asperity_unite(asperity-bem)
target_compile_options(asperity-bem PRIVATE -O1) # it only reads options and prints
target_link_libraries(asperity-bem PRIVATE asperity::bem asperity_plot CLI11::CLI11
                                           nlohmann_json::nlohmann_json)
install(TARGETS asperity-bem)
