# Each case is one test, named by its path: README.md describes them.

file(GLOB_RECURSE cases CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.case)
foreach(case IN LISTS cases)
  string(REGEX REPLACE "\\.case$" "" name "${case}")
  add_test(NAME "${name}" COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/support/run-case" "$<TARGET_FILE:luam>"
                                  "${CMAKE_CURRENT_SOURCE_DIR}/${case}")
  set_property(TEST "${name}" PROPERTY SKIP_RETURN_CODE 77)
  if(LUAM_SANITIZE)
    # Status 1 would pass for one of luam's own refusals.
    set_property(TEST "${name}" PROPERTY ENVIRONMENT LUAM_SANITIZED=1 ASAN_OPTIONS=exitcode=99
                                                     UBSAN_OPTIONS=exitcode=99)
  endif()
endforeach()

if(LUAM_FUZZ)
  add_subdirectory(fuzz)
endif()
