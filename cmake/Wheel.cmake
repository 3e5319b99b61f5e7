# What the Python wheel holds beside python/rowfold. Only scikit-build-core comes here.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(rowfold_native NB_SUPPRESS_WARNINGS NB_DOMAIN rowfold python/native/module.cpp)
set_target_properties(rowfold_native PROPERTIES OUTPUT_NAME _native)
target_link_libraries(rowfold_native PRIVATE rowfold_library)
target_link_options(rowfold PRIVATE -s)

install(TARGETS rowfold_native DESTINATION rowfold COMPONENT wheel)
install(TARGETS rowfold DESTINATION rowfold/bin COMPONENT wheel)
install(PROGRAMS python/scripts/cbc DESTINATION rowfold/drop-in COMPONENT wheel)
install(PROGRAMS python/scripts/rowfold DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(WARNING "This wheel will load the libraries of the system that built it")
  return()
endif()

include(cmake/Licences.cmake)
target_link_options(rowfold_native PRIVATE LINKER:--exclude-libs,ALL)
install(CODE "
  set(package \"\${CMAKE_INSTALL_PREFIX}/rowfold\")
  execute_process(COMMAND \"${Python_EXECUTABLE}\" -B \"${PROJECT_SOURCE_DIR}/cmake/bundle.py\"
                          \"\${package}/lib\" \"\${package}/bin/rowfold\"
                          \"\${package}/$<TARGET_FILE_NAME:rowfold_native>\"
                  OUTPUT_FILE \"${PROJECT_BINARY_DIR}/bundled.txt\" COMMAND_ERROR_IS_FATAL ANY)"
        COMPONENT wheel)
# nanobind comes from pip, and holds the licence of its hash map only at the head of a header.
rowfold_install_licences(wheel ${SKBUILD_METADATA_DIR}/licenses
                         --listed ${PROJECT_BINARY_DIR}/bundled.txt --distribution nanobind
                         --comment ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h)
