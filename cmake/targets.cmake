# GNU's default linker takes ten times as long as gold over deal.II's libraries.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold ASPERITY_HAS_GOLD)

# Settings for Asperity's own targets. None of them reaches a consumer.
function(asperity_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                         -fopenmp-simd -fno-math-errno $<$<BOOL:${ASPERITY_WERROR}>:-Werror>)
  # GCC 12 reports overlaps in std::string that cannot happen (its bug 105651).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  target_link_options(${target} PRIVATE $<$<BOOL:${ASPERITY_HAS_GOLD}>:-fuse-ld=gold>)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  if(ASPERITY_DEBUG_DEAL_II)
    set_target_properties(${target} PROPERTIES ASPERITY_DEAL_II_DEBUG ON)
  endif()
  file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN;$ORIGIN/${libraries}")
endfunction()

# The .cc files in the given folders of the current directory, and below them.
function(asperity_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cc")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Compiles each folder of a target's sources as one file, so that it reads its headers once.
function(asperity_unite target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    get_filename_component(folder ${path} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ASPERITY_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC then takes each source for a header, and warns of its private types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

function(asperity_export name)
  install(TARGETS asperity_${name} EXPORT Asperity_${name})
  install(EXPORT Asperity_${name} NAMESPACE asperity::
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Asperity)
endfunction()

# A public library, asperity::<name>, with its headers in include/.
function(asperity_library name)
  set(target asperity_${name})
  add_library(${target} SHARED ${ARGN})
  add_library(asperity::${name} ALIAS ${target})
  asperity_configure(${target})
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:asperity_base>)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION})
  asperity_export(${name})
  install(DIRECTORY include/ TYPE INCLUDE)
endfunction()
