# add_subdirectory() this folder, and link to bitanim::bitanim. Cargo builds the library.
cmake_minimum_required(VERSION 3.20)
project(bitanim C)
include(cmake/platform.cmake)

option(BITANIM_STD "Use Rust's std, to pick AVX2 at run time and to link beside other Rust libraries" OFF)
set(BITANIM_RUST_TARGET "" CACHE STRING "The Rust target. By default, the one that matches the C compiler.")
set(BITANIM_PROFILE release CACHE STRING "Cargo's profile, for every configuration: release or dev")
set(BITANIM_CARGO_OPTIONS "" CACHE STRING "A list of more options for `cargo build`")
set(BITANIM_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
find_program(BITANIM_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
             NO_CMAKE_FIND_ROOT_PATH REQUIRED)

execute_process(COMMAND "${BITANIM_CARGO}" --version --verbose OUTPUT_VARIABLE host COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE ".*\nhost: ([^\r\n]+).*" "\\1" host "${host}")

set(target "${BITANIM_RUST_TARGET}")
if(NOT target)
  set(machine "${CMAKE_C_COMPILER_TARGET}")
  if(NOT machine AND NOT MSVC)
    execute_process(COMMAND "${CMAKE_C_COMPILER}" ${CMAKE_C_COMPILER_ARG1} -dumpmachine
                    OUTPUT_VARIABLE machine OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  bitanim_rust_target(target "${machine}")
endif()
if(NOT target AND APPLE AND CMAKE_OSX_ARCHITECTURES MATCHES ";")
  message(FATAL_ERROR "bitanim builds one architecture at a time. Build for each, and join the programs with lipo.")
elseif(NOT target AND CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "bitanim knows no Rust target for ${CMAKE_SYSTEM_NAME} on ${CMAKE_SYSTEM_PROCESSOR}. "
                      "Set BITANIM_RUST_TARGET to one from `rustc --print target-list`.")
elseif(NOT target)
  set(target "${host}")
endif()
message(STATUS "bitanim: building for ${target}")

set(options --locked --profile "${BITANIM_PROFILE}" --target-dir "${BITANIM_TARGET_DIR}")
set(folder "${BITANIM_TARGET_DIR}")
if(BITANIM_RUST_TARGET OR NOT target STREQUAL host)
  list(APPEND options --target "${target}")
  string(REGEX REPLACE "^.*/|\\.json$" "" target "${target}")
  string(APPEND folder "/${target}")
endif()
if(BITANIM_STD)
  list(APPEND options --features std --config "profile.${BITANIM_PROFILE}.lto=false")
endif()

string(REGEX REPLACE "^dev$" debug profile_folder "${BITANIM_PROFILE}")
set(file libbitanim.a)
if(target MATCHES "msvc$")
  set(file bitanim.lib)
endif()
set(built "${folder}/${profile_folder}/${file}")

# Only on ELF systems does Rust bring a sqrt of its own that we can rename.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(library "${CMAKE_CURRENT_BINARY_DIR}/${target}/${profile_folder}/${file}")
  set(hide COMMAND "${CMAKE_COMMAND}" "-DFROM=${built}" "-DTO=${library}" "-DREADELF=${CMAKE_READELF}"
           "-DOBJCOPY=${CMAKE_OBJCOPY}" -P cmake/hide-builtins.cmake)
else()
  set(library "${built}")
  set(hide "")
endif()

add_custom_target(bitanim_cargo
  COMMAND "${BITANIM_CARGO}" build ${options} ${BITANIM_CARGO_OPTIONS}
  ${hide}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${library}"
  USES_TERMINAL VERBATIM)

add_library(bitanim::bitanim STATIC IMPORTED GLOBAL)
add_dependencies(bitanim::bitanim bitanim_cargo)
set_target_properties(bitanim::bitanim PROPERTIES IMPORTED_LOCATION "${library}")
target_include_directories(bitanim::bitanim INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
if(BITANIM_STD)
  bitanim_system_libraries(libraries "${target}")
  target_link_libraries(bitanim::bitanim INTERFACE ${libraries})
endif()
