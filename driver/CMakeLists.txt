find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_library(MUMPS_LIBRARY dmumps REQUIRED)
find_library(PARPACK_LIBRARY parpack REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)

# The driver's library is private. Each of its folders uses only those before it.
set(runs run.cc run_scatter.cc run_vibration.cc)
add_library(asperity_driver STATIC command_line.cc mpi_session.cc ${runs})
set_source_files_properties(${runs} PROPERTIES UNITY_GROUP run)
foreach(folder input mesh fem fem/solvers physics analysis output)
  asperity_sources(sources ${folder})
  target_sources(asperity_driver PRIVATE ${sources})
  string(REPLACE / _ group ${folder})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()
set_target_properties(asperity_driver PROPERTIES UNITY_BUILD ${ASPERITY_UNITY} UNITY_BUILD_MODE GROUP)
asperity_configure(asperity_driver)
# In a unity build GCC takes each source for a header, and warns of its private types.
target_compile_options(asperity_driver PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_include_directories(asperity_driver PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(asperity_driver SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(asperity_driver
  PUBLIC asperity::plugin asperity_macro_base
  PRIVATE asperity_plot CLI11::CLI11 Eigen3::Eigen ${GMSH_LIBRARY} ${MUPARSER_LIBRARY}
          ${MUMPS_LIBRARY} ${PARPACK_LIBRARY} ${CHOLMOD_LIBRARY})

add_executable(asperity main.cc)
asperity_configure(asperity)
target_link_libraries(asperity PRIVATE asperity_driver)
install(TARGETS asperity)
