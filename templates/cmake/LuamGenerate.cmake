# The build step behind LuamFunctions.cmake: runs LUAM with FLAGS on SOURCE. It leaves
#
#   FOLDER/STEM.c, FOLDER/STEM.h   the outputs, touched only when they change
#   FOLDER.exports                 touched when the header is, and there even if that is not
#   FOLDER.d                       what was read, and those of WATCHED that exist
#   FOLDER.stamp                   touched last, so that a failed run is tried again
cmake_minimum_required(VERSION 3.21)

# Sets `result` to `path` as a dependency file spells it.
function(escape result path)
  string(REGEX REPLACE "([ #])" "\\\\\\1" path "${path}")
  string(REPLACE "$" "$$" path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

set(header "${FOLDER}/${STEM}.h")
cmake_path(GET STUBS PARENT_PATH stubs_folder)
file(MAKE_DIRECTORY "${FOLDER}" ${stubs_folder})
file(REMOVE "${FOLDER}.stamp")

execute_process(
  COMMAND "${LUAM}" -C ${FLAGS} -o "${FOLDER}/${STEM}.c" --header "${header}"
          -MD -MF "${FOLDER}.read" -MT "${FOLDER}.stamp" "${SOURCE}"
  RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "luam failed on ${SOURCE} (${status})")
endif()

# IS_NEWER_THAN also holds for equal times and missing files.
if(NOT EXISTS "${FOLDER}.exports" OR NOT "${FOLDER}.exports" IS_NEWER_THAN "${header}")
  file(TOUCH "${FOLDER}.exports")
endif()

file(READ "${FOLDER}.read" rules)
escape(stamp "${FOLDER}.stamp")
foreach(path IN LISTS WATCHED)
  if(EXISTS "${path}")
    escape(path "${path}")
    string(PREPEND rules "${stamp}: ${path}\n")
  endif()
endforeach()
file(WRITE "${FOLDER}.d" "${rules}")
file(TOUCH "${FOLDER}.stamp")
