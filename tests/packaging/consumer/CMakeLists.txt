# A project that uses rowfold: installed, or else fetched from the repository that ROWFOLD_URL names.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(ROWFOLD_URL)
  include(FetchContent)
  FetchContent_Declare(rowfold GIT_REPOSITORY ${ROWFOLD_URL} GIT_TAG ${ROWFOLD_COMMIT})
  FetchContent_MakeAvailable(rowfold)
else()
  find_package(rowfold 0.1 REQUIRED)
endif()

add_executable(consumer example.cpp)
target_link_libraries(consumer PRIVATE rowfold::rowfold)
