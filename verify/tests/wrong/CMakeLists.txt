# Programs that are cutdg but for one slip in one file of the solver, for test_wrong_schemes.py.
# The slipped copy defines the symbols of the real file, so the linker leaves that in its archive.
cutdg_use_source_tree(${CMAKE_CURRENT_BINARY_DIR})

function(cutdg_add_wrong_scheme name file right wrong)
  set(original ${PROJECT_SOURCE_DIR}/solver/src/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} text)
  string(REPLACE "${right}" "${wrong}" slipped "${text}")
  if(slipped STREQUAL text)
    message(WARNING "${file} no longer holds '${right}', so the test of ${name} will fail")
  endif()
  file(CONFIGURE OUTPUT ${name}.c CONTENT "@slipped@" @ONLY)
  add_executable(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.c ../../cli/main.c)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/solver/src)
  target_link_libraries(${name} PRIVATE cutdg_harness)
endfunction()

cutdg_add_wrong_scheme(wrong_stage_time steppers/ssprk3.c ".time = 0.5" ".time = 1")
cutdg_add_wrong_scheme(rounded_stage_weight steppers/ssprk3.c "2.0 / 3" "0.6666667")
cutdg_add_wrong_scheme(no_mass_penalty treatments/ghost_penalty.c
                       "options->gamma_m * penalty[i]" "0")
cutdg_add_wrong_scheme(wrong_penalty_weights treatments/ghost_penalty.c
                       "1.0L / (2 * k + 1)" "1.0L / (k + 1)")
