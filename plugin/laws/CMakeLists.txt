asperity_sources(sources .)
asperity_library(laws ${sources})
target_link_libraries(asperity_laws PUBLIC asperity::bem PRIVATE ${CMAKE_DL_LIBS})
