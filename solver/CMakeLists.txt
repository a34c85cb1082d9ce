file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(cutdg STATIC ${sources})
add_library(cutdg::cutdg ALIAS cutdg)
set_target_properties(cutdg PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(cutdg
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE src)
target_compile_definitions(cutdg PRIVATE CUTDG_VERSION="${PROJECT_VERSION}")
target_link_libraries(cutdg PRIVATE GSL::gsl PUBLIC m)
if(OpenMP_C_FOUND)
  target_link_libraries(cutdg PRIVATE OpenMP::OpenMP_C)
endif()

if(CUTDG_TESTS)
  cutdg_add_tests(solver ${CMAKE_CURRENT_SOURCE_DIR}/tests cutdg)
endif()
