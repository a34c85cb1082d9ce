# find_package(cutdg) gives the library cutdg::cutdg, the command cutdg::program, and the functions
# cutdg_add_case and cutdg_add_limiter.
if(CMAKE_VERSION VERSION_LESS 3.19)
  set(cutdg_NOT_FOUND_MESSAGE "cutdg needs CMake 3.19 or newer")
  set(cutdg_FOUND FALSE)
  return()
endif()

include(CMakeFindDependencyMacro)
find_dependency(GSL)
include("${CMAKE_CURRENT_LIST_DIR}/cutdgTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/cutdgTests.cmake")
