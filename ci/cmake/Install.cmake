# What `cmake --install` and CPack put where. No installed file holds the path of the prefix.
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/generated)
set(data ${CMAKE_INSTALL_DATADIR}/cutdg)

# The program, the library and its headers
set_target_properties(cutdg_program PROPERTIES EXPORT_NAME program INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS cutdg cutdg_program EXPORT cutdgTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY solver/include/ TYPE INCLUDE)

# What the program reads while it runs keeps its place in the source tree: see cutdg_resource.
file(GLOB_RECURSE resources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     benchmarks/* reference/* reports/* verify/*)
list(FILTER resources EXCLUDE REGEX
     "/(tests|examples|__pycache__|manual|\\.[^/]*)/|CMakeLists\\.txt$|\\.(c|h|h\\.in|cmake|sbatch)$")
foreach(resource IN LISTS resources)
  get_filename_component(folder ${resource} DIRECTORY)
  # The cases are installed side by side, so that a case's path follows from its name.
  string(REGEX REPLACE "^verify/cases/.*" verify/cases folder ${folder})
  install(FILES ${resource} DESTINATION ${data}/${folder})
endforeach()
# The first release put these here.
install(DIRECTORY verify/commands/judge/examples DESTINATION ${data}/verify/judge
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES solver/src/limiters/five_cells.c.in DESTINATION ${data}/solver/src/limiters)
install(PROGRAMS verify/commands/sweep/sweep.sbatch DESTINATION ${data})

# find_package and pkg-config
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cutdg)
install(EXPORT cutdgTargets NAMESPACE cutdg:: DESTINATION ${package_folder})
write_basic_package_version_file(${generated}/cutdgConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ci/cmake/cutdgConfig.cmake ci/cmake/cutdgTests.cmake
              ${generated}/cutdgConfigVersion.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN CUTDG_OPENMP_RUNTIME " " openmp_flags)
configure_file(ci/cmake/cutdg.pc.in ${generated}/cutdg.pc @ONLY)
install(FILES ${generated}/cutdg.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The man page is written by a program, which a cross build could not run.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(cutdg_manual verify/commands/manual/man_page.c)
  target_link_libraries(cutdg_manual PRIVATE cutdg_harness)
  set_target_properties(cutdg_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${generated})
  add_custom_command(OUTPUT ${generated}/cutdg.1.gz DEPENDS cutdg_manual VERBATIM
                     COMMAND cutdg_manual ${generated}/cutdg.1
                     COMMAND gzip -9nf ${generated}/cutdg.1)
  add_custom_target(cutdg_man_page ALL DEPENDS ${generated}/cutdg.1.gz)
  add_dependencies(cutdg_program cutdg_man_page) # so that the program alone can be installed
  install(FILES ${generated}/cutdg.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES verify/commands/manual/completion.bash RENAME cutdg
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PROJECT_IS_TOP_LEVEL)
  include(Package)
endif()
