# Programs that are cutdg but for one slip in one file of the solver, for test_wrong_schemes.py.
# The slipped copy defines the symbols of the real file, so the linker leaves that in its archive.
cutdg_use_source_tree(${CMAKE_CURRENT_BINARY_DIR})

add_library(wrong_main OBJECT ../../commands/cli/main.c)
target_link_libraries(wrong_main PRIVATE cutdg_harness)
add_custom_target(wrong_schemes)

function(cutdg_add_wrong_scheme name file right wrong)
  set(original ${PROJECT_SOURCE_DIR}/solver/src/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} text)
  string(REPLACE "${right}" "${wrong}" slipped "${text}")
  if(slipped STREQUAL text)
    message(WARNING "${file} no longer holds '${right}', so the test of ${name} will fail")
  endif()
  file(CONFIGURE OUTPUT ${name}.c CONTENT "@slipped@" @ONLY)
  add_executable(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  add_dependencies(wrong_schemes ${name})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/solver/src)
  target_compile_options(${name} PRIVATE -O0 -w)
  target_link_libraries(${name} PRIVATE wrong_main cutdg_harness $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)
endfunction()

cutdg_add_wrong_scheme(wrong_stage_time steppers/ssprk3.c ".time = 0.5" ".time = 1")
cutdg_add_wrong_scheme(rounded_stage_weight steppers/ssprk3.c "2.0 / 3" "0.6666667")
cutdg_add_wrong_scheme(no_mass_penalty treatments/ghost_penalty.c
                       "options->gamma_m * penalty[i]" "0")
cutdg_add_wrong_scheme(wrong_penalty_weights treatments/ghost_penalty.c
                       "1.0L / (2 * k + 1)" "1.0L / (k + 1)")
cutdg_add_wrong_scheme(half_viscosity fluxes/engquist_osher.c "- copysign(" "- 0.5 * copysign(")
cutdg_add_wrong_scheme(mirrored_koren limiters/classical.c "(1 + 2 * r) / 3" "(2 + r) / 3")
cutdg_add_wrong_scheme(other_van_albada limiters/classical.c "(r * r + 1)" "(r * r + r + 1)")
cutdg_add_wrong_scheme(moment_without_sizes limiters/moment.c "size / neighbour.size" "1")
cutdg_add_wrong_scheme(slopes_without_sizes kernels/stencil.c
                       "2 * cell.size / (cell.size + neighbour.size)" "1")
cutdg_add_wrong_scheme(no_top_penalty treatments/ghost_penalty.c
                       "k <= degree" "k <= degree - (degree >= 5)")
cutdg_add_wrong_scheme(last_blocks_variation step.c "cutdg_tally_join(sum->means[c],"
                       "cutdg_tally_join((cutdg_tally){0, sum->means[c].min, sum->means[c].max},")
cutdg_add_wrong_scheme(
  leaking_interface kernels/stage.c "    for (int i = 0; i < block->touched_count; i++)"
  "for (int j = 0; j < block->junction_count; j++)
     update->residual[block->junctions[j].face] += 1e-3 * update->faces[block->junctions[j].face];
   for (int i = 0; i < block->touched_count; i++)")
cutdg_add_wrong_scheme(wrong_eigenvector laws/euler.c "u * c, kinetic," "u * c, u * u,")
cutdg_add_wrong_scheme(no_eigenvectors laws/euler.c "c > 0 ? both[e]" "0 ? both[e]")
cutdg_add_wrong_scheme(no_positivity limiters/positivity.c "!b.quantities ? 1" "true ? 1")
cutdg_add_wrong_scheme(no_inner_state limiters/positivity.c "shrink(b, rest, factor)" "factor")
cutdg_add_wrong_scheme(indicators_without_energy limiters/indicators.c "c < stencil->components" "c < 1")
cutdg_add_wrong_scheme(twice_the_room limiters/local_bounds.c "least / 2" "least")
cutdg_add_wrong_scheme(
  mean_where_waves_part fluxes/interface.c "(speeds[1] * f[0] - speeds[0] * f[1]) / parting"
  "(speeds[0] * *left + speeds[1] * *right) / 2")
cutdg_add_wrong_scheme(wall_without_odd_modes kernels/ghosts.c "k % 2 != odd" "odd")
cutdg_add_wrong_scheme(end_without_mirror kernels/ends.c "given[c] + (given[c] - v[c])" "given[c]")
cutdg_add_wrong_scheme(end_that_feeds_itself kernels/ends.c "end->side, mean, state)"
                       "end->side, state, state)")
cutdg_add_wrong_scheme(scalar_end_that_feeds_itself kernels/ends.c "read_end_mean(end, outer)"
                       "cutdg_read_trace(end->scheme, end->u, end->side * (end->block->count - 1), end->side, outer)")
cutdg_add_wrong_scheme(never_retried advance.c "MOST_RETRIES = 10" "MOST_RETRIES = 0")
