# The libFuzzer programs that run.sh drives.

target_compile_options(luam_engine PRIVATE -fsanitize=fuzzer-no-link)
target_compile_definitions(luam_engine PRIVATE LUAM_FUZZ)
set_target_properties(luam luam_module PROPERTIES EXCLUDE_FROM_ALL ON)

foreach(name lexers expander)
  add_executable(fuzz_${name} ${name}.c)
  luam_set_c_options(fuzz_${name})
  target_compile_definitions(fuzz_${name} PRIVATE FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE luam_engine PkgConfig::LUAM_LUA)
endforeach()
