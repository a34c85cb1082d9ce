cmake_minimum_required(VERSION 3.25)
project(cutdg VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Verification harness for cut discontinuous Galerkin methods")

option(CUTDG_TESTS "Build cutdg's own tests" ${PROJECT_IS_TOP_LEVEL})
option(CUTDG_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${CUTDG_WERROR}>:-Werror>)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/ci/cmake)
include(Dependencies)
include(BuildInfo)
if(CUTDG_TESTS)
  enable_testing()
  include(OwnTests)
endif()

add_subdirectory(solver)
add_subdirectory(verify)
add_subdirectory(reports)
cutdg_add_build_info(cutdg_harness)
cutdg_use_source_tree(${PROJECT_BINARY_DIR})
