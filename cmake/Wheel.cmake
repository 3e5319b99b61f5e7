# What the Python wheel holds beside python/rowfold. Only scikit-build-core comes here. The binaries
# load the system's libraries until `./dev wheel` has auditwheel copy those into the wheel.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

# The package nanobind-backend holds all that depends on the version of Python. An interpreter
# without the stable ABI, such as a free-threaded one, gets that code linked in.
if(SKBUILD_SABI_VERSION)
  set(binding BACKEND_MODULE nanobind_backend)
else()
  set(binding NB_DOMAIN rowfold)
endif()
nanobind_add_module(rowfold_native NB_SUPPRESS_WARNINGS ${binding} python/native/module.cpp)
set_target_properties(rowfold_native PROPERTIES OUTPUT_NAME _native)
target_link_libraries(rowfold_native PRIVATE rowfold_library)
# A wheel cannot hold links, so the C library has one name.
set_property(TARGET rowfold_shared PROPERTY VERSION)
set_property(TARGET rowfold_shared PROPERTY SOVERSION)
set(pc_to_include ../../include)
configure_file(cmake/rowfold.pc.in rowfold.pc @ONLY)

install(TARGETS rowfold_native DESTINATION rowfold COMPONENT wheel)
install(TARGETS rowfold DESTINATION rowfold/bin COMPONENT wheel)
install(TARGETS rowfold_shared DESTINATION rowfold/lib COMPONENT wheel)
install(FILES ${PROJECT_BINARY_DIR}/rowfold.pc DESTINATION rowfold/lib/pkgconfig COMPONENT wheel)
install(FILES src/rowfold/rowfold.h src/rowfold/rowfold_c.h DESTINATION rowfold/include/rowfold
        COMPONENT wheel)
install(PROGRAMS python/scripts/cbc DESTINATION rowfold/drop-in COMPONENT wheel)
install(PROGRAMS python/scripts/rowfold DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(rowfold_native PRIVATE LINKER:--exclude-libs,ALL)
  include(cmake/Licences.cmake)
  # nanobind comes from pip, and holds the licence of its hash map only at the head of a header.
  rowfold_install_licences(wheel ${SKBUILD_METADATA_DIR}/licenses --distribution nanobind
                           --loaded-by $<TARGET_FILE:rowfold> --loaded-by $<TARGET_FILE:rowfold_shared>
                           --comment ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h)
endif()
