if(CUTDG_TESTS)
  cutdg_add_tests(reports ${CMAKE_CURRENT_SOURCE_DIR}/tests)
endif()
