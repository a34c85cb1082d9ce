# Turns the files of a tests/ folder into ctest tests.
pkg_check_modules(CUTDG_CHECK IMPORTED_TARGET check)
execute_process(COMMAND ${CUTDG_PYTHON} -c "import pytest" RESULT_VARIABLE CUTDG_PYTEST_MISSING
                OUTPUT_QUIET ERROR_QUIET)

if(CUTDG_CHECK_FOUND)
  add_library(cutdg_test_main OBJECT ${PROJECT_SOURCE_DIR}/solver/tests/main.c)
  target_include_directories(cutdg_test_main PUBLIC ${PROJECT_SOURCE_DIR}/solver/tests)
  target_link_libraries(cutdg_test_main PUBLIC PkgConfig::CUTDG_CHECK)
endif()

# A first run of ctest knows no durations. These take longest, so they start first.
set(CUTDG_LONG_TESTS verify/limiter reports/paper verify/limiter_search verify/manufacture
    verify/judge verify/plugins verify/wrong_schemes reports/report solver/kernels)

# The program builds without the test tools, but a test that cannot run must not look passed.
function(cutdg_add_unrunnable_test name tool)
  add_test(NAME ${name} COMMAND sh -c "echo 'needs ${tool}: run ci/setup, then cmake again'; exit 1")
endfunction()

# Each test_NAME.c (Check) and test_NAME.py (pytest) in DIRECTORY, or in a folder of it, becomes
# the test PART/NAME. The remaining arguments are the libraries that the C tests link.
function(cutdg_add_tests part directory)
  cutdg_use_source_tree(${CMAKE_CURRENT_BINARY_DIR})
  file(GLOB sources CONFIGURE_DEPENDS ${directory}/test_*.c ${directory}/test_*.py
       ${directory}/*/test_*.c ${directory}/*/test_*.py)
  foreach(source IN LISTS sources)
    get_filename_component(stem ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "" name ${stem})
    if(source MATCHES "\\.c$" AND NOT CUTDG_CHECK_FOUND)
      cutdg_add_unrunnable_test(${part}/${name} Check)
    elseif(source MATCHES "\\.py$" AND CUTDG_PYTEST_MISSING)
      cutdg_add_unrunnable_test(${part}/${name} pytest)
    elseif(source MATCHES "\\.c$")
      add_executable(${part}_${stem} ${source})
      target_link_libraries(${part}_${stem} PRIVATE ${ARGN} cutdg_test_main)
      add_test(NAME ${part}/${name} COMMAND ${part}_${stem})
      set_tests_properties(${part}/${name} PROPERTIES LABELS unit)
    else()
      add_test(NAME ${part}/${name}
               COMMAND ${CUTDG_PYTHON} -B -m pytest -q -p no:cacheprovider ${source})
      set_tests_properties(${part}/${name} PROPERTIES LABELS command
        ENVIRONMENT "CUTDG=$<TARGET_FILE:cutdg_program>;CUTDG_BUILD=${PROJECT_BINARY_DIR}")
    endif()
    if(${part}/${name} IN_LIST CUTDG_LONG_TESTS)
      set_tests_properties(${part}/${name} PROPERTIES COST 100)
    endif()
  endforeach()
endfunction()
