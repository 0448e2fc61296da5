find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)

# The baseline gets the flags that its own header asks for, which favour it.
add_executable(polonsky_keer baseline/polonsky_keer.cc)
target_compile_options(polonsky_keer PRIVATE -O3 -march=native)
target_link_libraries(polonsky_keer PRIVATE PkgConfig::FFTW)

# A host program of its own, so that deal.II stays out of the others.
add_executable(host_assembly host/host_assembly.cc)
asperity_configure(host_assembly)
set_target_properties(host_assembly PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(host_assembly PRIVATE asperity::plugin)

add_executable(asperity-benchmark main.cc bench.cc sides.cc convolution.cc against_baseline.cc
                                  micro.cc runs.cc models.cc growth.cc joint.cc joint_deck.cc)
asperity_configure(asperity-benchmark)
target_compile_options(asperity-benchmark PRIVATE -O1)
target_link_libraries(asperity-benchmark PRIVATE asperity::bem asperity_process asperity_plot CLI11::CLI11
                                                 nlohmann_json::nlohmann_json PkgConfig::FFTW)
add_dependencies(asperity-benchmark asperity asperity-bem polonsky_keer host_assembly)
