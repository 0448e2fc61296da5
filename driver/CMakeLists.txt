find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_library(MUMPS_LIBRARY dmumps REQUIRED)
find_library(PARPACK_LIBRARY parpack REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)

# The driver's library is private. Each of its folders uses only those before it.
asperity_sources(sources input mesh fem physics analysis measure output run)
add_library(asperity_driver STATIC command_line.cc mpi_session.cc run.cc ${sources})
asperity_configure(asperity_driver)
asperity_unite(asperity_driver)
# Each group of these reads the same headers, which take longer than its own code.
file(GLOB with_run measure/*.cc run/*.cc)
set_source_files_properties(run.cc mpi_session.cc ${with_run} PROPERTIES UNITY_GROUP run)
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
