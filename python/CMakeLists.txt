# The package asperity, in <build>/python. Whole runs go through the driver's program, so the module
# links neither deal.II nor MPI.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG QUIET)
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(WARNING "The Python module is left out. Install pybind11-dev and python3-dev, or set ASPERITY_PYTHON=OFF.")
  return()
endif()

asperity_sources(sources source)
Python_add_library(asperity_python MODULE WITH_SOABI ${sources})
asperity_configure(asperity_python)
target_compile_options(asperity_python PRIVATE -O1)
target_include_directories(asperity_python PRIVATE ${PROJECT_SOURCE_DIR}/bem/source)
target_link_libraries(asperity_python PRIVATE asperity::laws asperity_base pybind11::headers)

set(package lib/python3/dist-packages/asperity)
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_PREFIX}/${package} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(asperity_python PROPERTIES
  OUTPUT_NAME _micro
  UNITY_BUILD ${ASPERITY_UNITY}
  CXX_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/asperity
  INSTALL_RPATH "$ORIGIN/lib;$ORIGIN/${libraries}") # the first is a wheel's

foreach(file __init__.py _driver.py _micro.pyi py.typed)
  configure_file(asperity/${file} asperity/${file} COPYONLY)
  install(FILES asperity/${file} DESTINATION ${package})
endforeach()
install(TARGETS asperity_python LIBRARY DESTINATION ${package})
install(FILES examples/preload_sweep.py DESTINATION ${CMAKE_INSTALL_DATADIR}/asperity/python/examples)
