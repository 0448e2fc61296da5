find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)

# The baseline gets the flags that its own header asks for, which favour it.
add_executable(polonsky_keer baseline/polonsky_keer.cc)
target_compile_options(polonsky_keer PRIVATE -O3 -march=native)
target_link_libraries(polonsky_keer PRIVATE PkgConfig::FFTW)

# The same text on the unpadded grid, with the kernel of a periodic window.
file(READ baseline/polonsky_keer.cc baseline)
string(REGEX REPLACE "fast_size\\(2 \\* (n[xy]) - 1\\)" "\\1" baseline "${baseline}")
string(REPLACE "waves[k][0] / (M_PI * modulus"
  "(k == 0 ? 0 : 1 / std::hypot(k % (mx / 2 + 1) / (mx * dx),
                                std::min(k / (mx / 2 + 1), my - k / (mx / 2 + 1)) / (my * dy))) / (M_PI * modulus"
  baseline "${baseline}")
file(GENERATE OUTPUT periodic_baseline.cc CONTENT "${baseline}")
add_executable(polonsky_keer_periodic ${CMAKE_CURRENT_BINARY_DIR}/periodic_baseline.cc)
target_compile_options(polonsky_keer_periodic PRIVATE -O3 -march=native)
target_link_libraries(polonsky_keer_periodic PRIVATE PkgConfig::FFTW)

# A host program of its own, so that deal.II stays out of the others.
add_executable(host_assembly host/host_assembly.cc)
asperity_configure(host_assembly)
set_target_properties(host_assembly PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(host_assembly PRIVATE asperity::plugin)

# The flow's baseline is optimised as the product is.
add_library(plain_flow STATIC plain/plain_flow.cc)
asperity_configure(plain_flow)
target_include_directories(plain_flow SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(plain_flow PUBLIC asperity::bem PRIVATE asperity_base Eigen3::Eigen ${CHOLMOD_LIBRARY})

add_executable(asperity-benchmark against_release.cc main.cc bench.cc sides.cc convolution.cc against_baseline.cc
                                  micro.cc edges.cc python.cc runs.cc models.cc growth.cc joint.cc joint_deck.cc
                                  decks.cc c_law.cc dynamics.cc flow.cc)
asperity_configure(asperity-benchmark)
asperity_unite(asperity-benchmark)
target_compile_options(asperity-benchmark PRIVATE -O1)
target_link_libraries(asperity-benchmark PRIVATE asperity::c asperity::laws asperity_process asperity_plot CLI11::CLI11
                                                 nlohmann_json::nlohmann_json PkgConfig::FFTW plain_flow)
add_dependencies(asperity-benchmark asperity asperity-bem polonsky_keer polonsky_keer_periodic host_assembly)
if(TARGET asperity_python)
  add_dependencies(asperity-benchmark asperity_python)
endif()
