asperity_sources(sources .)
asperity_library(laws ${sources})
asperity_unite(asperity_laws)
target_link_libraries(asperity_laws PUBLIC asperity::bem PRIVATE ${CMAKE_DL_LIBS})
