# Rust puts its own sqrt, fmod, __divdc3 and the like into every static library, and a linker takes
# them in place of any that come later on its command line. This copies an ELF library, and renames
# them in the copy, so that only Rust code reaches them.
#
#   cmake -DFROM=libbitanim.a -DTO=out/libbitanim.a [-DREADELF=..] [-DOBJCOPY=..] -P hide-builtins.cmake
cmake_minimum_required(VERSION 3.20)

if(NOT FROM OR NOT TO)
  message(FATAL_ERROR "Give the library as -DFROM=FILE and its copy as -DTO=FILE, before -P.")
endif()
# By content, since Cargo puts back an older file when the features change back.
file(SHA1 "${FROM}" content)
if(EXISTS "${TO}" AND EXISTS "${TO}.from")
  file(READ "${TO}.from" copied)
  if(copied STREQUAL content)
    return()
  endif()
endif()
if(NOT READELF)
  set(READELF readelf)
endif()
if(NOT OBJCOPY)
  set(OBJCOPY objcopy)
endif()
get_filename_component(folder "${TO}" DIRECTORY)
file(MAKE_DIRECTORY "${folder}")

# Not nm, which finds no symbols in a member whose bitcode is newer than its plugin.
execute_process(COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C "${READELF}" --syms --wide "${FROM}"
                OUTPUT_FILE "${TO}.symbols" COMMAND_ERROR_IS_FATAL ANY)
set(member "^File: ")
set(definition " (GLOBAL|WEAK) .* [0-9]+ +([^ ]+)$")
file(STRINGS "${TO}.symbols" lines ENCODING UTF-8 REGEX "${member}|${definition}")

set(renames "")
foreach(line IN LISTS lines)
  if(line MATCHES "${member}")
    # Those written in C have names like 45c91108d938afe8-divdc3.o.
    string(REGEX MATCH "\\((compiler_builtins-[^()]+|[0-9a-f]+-[^.()]+\\.o)\\)$" is_builtin "${line}")
  elseif(is_builtin AND line MATCHES "${definition}")
    list(APPEND renames "${CMAKE_MATCH_2} bitanim.${CMAKE_MATCH_2}\n")
  endif()
endforeach()
# Other members define this too, and the linker must go on merging them.
list(FILTER renames EXCLUDE REGEX "^DW\\.ref\\.|^__x86\\.get_pc_thunk")
if(NOT renames)
  message(FATAL_ERROR "${READELF} found none of Rust's built-in functions in ${FROM}.")
endif()
list(REMOVE_DUPLICATES renames)
file(WRITE "${TO}.symbols" ${renames})

# The bitcode would still have the old names.
execute_process(COMMAND "${OBJCOPY}" "--redefine-syms=${TO}.symbols" --remove-section=.llvmbc
                        --remove-section=.llvmcmd "${FROM}" "${TO}.part" COMMAND_ERROR_IS_FATAL ANY)
file(RENAME "${TO}.part" "${TO}")
file(REMOVE "${TO}.symbols")
file(WRITE "${TO}.from" "${content}")
