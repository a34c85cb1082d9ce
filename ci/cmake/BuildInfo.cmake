# Tells the program how it was built and where its own files are.
if(PROJECT_IS_TOP_LEVEL)
  # One layout under every prefix, so that a prefix can be moved.
  set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Libraries, relative to the prefix")
endif()
include(GNUInstallDirs)

# Writes build_info.h for TARGET.
function(cutdg_add_build_info target)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  string(STRIP "${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${type}}" flags)
  string(REGEX REPLACE "([\\\"])" "\\\\\\1" flags "${flags}")
  file(RELATIVE_PATH data_from_program
       ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/cutdg)
  file(RELATIVE_PATH include_from_program
       ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(${PROJECT_SOURCE_DIR}/verify/core/support/build_info.h.in
                 ${PROJECT_BINARY_DIR}/generated/build_info.h @ONLY)
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()

# Programs in FOLDER take cases, references and report code from the source tree.
function(cutdg_use_source_tree folder)
  file(WRITE ${folder}/cutdg-source-tree.txt "${PROJECT_SOURCE_DIR}")
endfunction()
