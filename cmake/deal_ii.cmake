# Makes asperity::deal_ii: deal.II's release library with its headers, and none of its flags.
# Both Asperity's build and its installed package read this file.
if(NOT TARGET asperity::deal_ii)
  find_package(deal.II 9.4 CONFIG REQUIRED)
  if(NOT DEAL_II_WITH_MPI OR NOT DEAL_II_WITH_TRILINOS)
    message(FATAL_ERROR "Asperity needs a deal.II with MPI and Trilinos, such as Debian's "
                        "libdeal.ii-dev. For the micro scale alone, set ASPERITY_BEM_ONLY=ON.")
  endif()
  if(NOT TARGET ${DEAL_II_TARGET_RELEASE})
    include(${DEAL_II_TARGET_CONFIG})
    set_target_properties(${DEAL_II_TARGET_RELEASE} PROPERTIES IMPORTED_GLOBAL TRUE)
  endif()
  add_library(asperity::deal_ii INTERFACE IMPORTED GLOBAL)
  target_include_directories(asperity::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(asperity::deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS})
  target_link_libraries(asperity::deal_ii INTERFACE ${DEAL_II_TARGET_RELEASE})
endif()
