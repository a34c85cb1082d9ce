# Everything but main() is a library, so that tests and benchmarks can link it.
file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c ${PROJECT_SOURCE_DIR}/benchmarks/*.c)
list(FILTER sources EXCLUDE REGEX "/verify/(commands/cli/main\\.c|(commands/manual|tests)/.*)$")
add_library(cutdg_harness STATIC ${sources})
target_include_directories(cutdg_harness PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_compile_definitions(cutdg_harness PUBLIC _GNU_SOURCE)
target_link_libraries(cutdg_harness PUBLIC cutdg GSL::gsl PkgConfig::CUTDG_HARNESS ${CMAKE_DL_LIBS})

# Formulas round after every operation. Their rows are compiled for each instruction set.
file(GLOB formulas CONFIGURE_DEPENDS core/formulas/*.c)
set_property(SOURCE ${formulas} PROPERTY COMPILE_OPTIONS -ffp-contract=off -fno-math-errno)
if(CUTDG_X86_64)
  set_property(SOURCE core/formulas/rows_avx2.c APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE core/formulas/rows_avx512.c APPEND PROPERTY COMPILE_OPTIONS
               -mavx512f -mavx512dq -mfma)
endif()

file(GLOB textbooks CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/benchmarks/textbook*.c)
set_property(SOURCE ${textbooks} PROPERTY COMPILE_OPTIONS -O2)

add_executable(cutdg_program commands/cli/main.c)
target_link_libraries(cutdg_program PRIVATE cutdg_harness)
set_target_properties(cutdg_program PROPERTIES OUTPUT_NAME cutdg
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each tests/core/fuzz_NAME.c is a libFuzzer target for ci/fuzz, and a part of test_NAME_fuzz.c.
file(GLOB fuzzers CONFIGURE_DEPENDS tests/core/fuzz_*.c)
if(CUTDG_FUZZ)
  # The readers take no steps, and instrumented kernels take minutes to compile.
  target_compile_options(cutdg PRIVATE -O0 -fno-sanitize=all -fno-sanitize=fuzzer-no-link)
  foreach(source IN LISTS fuzzers)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE cutdg_harness -fsanitize=fuzzer)
  endforeach()
  cutdg_use_source_tree(${CMAKE_CURRENT_BINARY_DIR})
endif()

if(CUTDG_TESTS)
  cutdg_add_tests(verify ${CMAKE_CURRENT_SOURCE_DIR}/tests cutdg_harness)
  cutdg_add_tests(benchmarks ${PROJECT_SOURCE_DIR}/benchmarks/tests cutdg_harness)
  foreach(source IN LISTS fuzzers)
    string(REGEX REPLACE ".*/fuzz_(.*)\\.c$" "verify_test_\\1_fuzz" replay ${source})
    if(TARGET ${replay})
      target_sources(${replay} PRIVATE ${source})
    endif()
  endforeach()
  add_subdirectory(tests/wrong)

  file(GLOB parts CONFIGURE_DEPENDS tests/combinations/*.c)
  add_executable(combinations ${parts})
  target_link_libraries(combinations PRIVATE cutdg_harness)
  if(TARGET verify_test_combinations_cover)
    target_sources(verify_test_combinations_cover PRIVATE tests/combinations/draw.c
                   tests/combinations/tables.c)
  endif()
  add_test(NAME verify/combinations COMMAND combinations --seed 1 --count 800 --jobs 1)
  set_tests_properties(verify/combinations PROPERTIES LABELS unit COST 100)

  add_executable(released_program tests/released/program.c)
  target_compile_options(released_program PRIVATE -Wno-missing-field-initializers)
  target_link_libraries(released_program PRIVATE cutdg)

  # Each built-in case is the test case/NAME, with the labels of its file.
  file(GLOB cases CONFIGURE_DEPENDS cases/*/*.ini)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases})
  foreach(file IN LISTS cases)
    get_filename_component(name ${file} NAME_WLE)
    file(READ ${file} text)
    string(TOLOWER "${text}" text)
    string(REGEX MATCH "\n[ \t]*labels[ \t]*=([^\n;#]*)" line "${text}")
    string(REGEX MATCHALL "[^, \t\r\"]+" labels "${CMAKE_MATCH_1}")
    add_test(NAME case/${name} COMMAND cutdg_program verify ${file} --jobs 1)
    set_tests_properties(case/${name} PROPERTIES LABELS "case;${labels}")
  endforeach()
endif()
