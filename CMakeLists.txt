cmake_minimum_required(VERSION 3.25)
project(cutdg VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Verification harness for cut discontinuous Galerkin methods")

option(CUTDG_TESTS "Build cutdg's own tests" ${PROJECT_IS_TOP_LEVEL})
option(CUTDG_INSTALL "Give cutdg install rules and a Debian package" ${PROJECT_IS_TOP_LEVEL})
option(CUTDG_FUZZ "Build the libFuzzer targets, as ci/fuzz does" OFF)
option(CUTDG_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else()
    add_compile_options(-O3) # the build type is the parent project's to choose
  endif()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${CUTDG_WERROR}>:-Werror>)

list(PREPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/ci/cmake)
include(Dependencies)
include(BuildInfo)
include(cutdgTests)
if(CUTDG_TESTS)
  enable_testing()
  include(OwnTests)
endif()

add_subdirectory(solver)
add_subdirectory(verify)
add_subdirectory(reports)
cutdg_add_build_info(cutdg_harness)
cutdg_use_source_tree(${PROJECT_BINARY_DIR})
add_executable(cutdg::program ALIAS cutdg_program)

if(CUTDG_INSTALL)
  include(Install)
endif()
