# librowfold.so: the static library's objects, of which only the public interfaces are exported.
add_library(rowfold_shared SHARED $<TARGET_OBJECTS:rowfold_library>)
add_library(rowfold::shared ALIAS rowfold_shared)
set_target_properties(rowfold_shared PROPERTIES OUTPUT_NAME rowfold EXPORT_NAME shared
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_include_directories(rowfold_shared PUBLIC
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(rowfold_shared PRIVATE rowfold_library)
if(NOT APPLE)
  target_link_options(rowfold_shared PRIVATE
                      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()
