# Read by find_package(rowfold). Defines the target rowfold::rowfold.
include("${CMAKE_CURRENT_LIST_DIR}/rowfoldDependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/rowfoldTargets.cmake")
