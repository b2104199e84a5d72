cmake_minimum_required(VERSION 3.20)
project(host C)

get_filename_component(root ../.. ABSOLUTE)
add_subdirectory("${root}/crates/capi" bitanim)

set(BITANIM_COMMAND "${BITANIM_CARGO};run;--quiet;--manifest-path;${root}/Cargo.toml;-p;bitanim-cli;--"
    CACHE STRING "The bitanim command. By default, Cargo builds it.")

# The blob, and a header of its ids, so that a misspelt name fails the build.
set(hero "${root}/examples/character/hero")
add_custom_command(
  OUTPUT hero.blob hero.h
  COMMAND ${BITANIM_COMMAND} compile "${hero}.anim_fsm.ron" -o hero.blob --emit-c hero.h
  DEPENDS "${hero}.anim_fsm.ron" "${hero}.glb"
  VERBATIM)

add_executable(host host.c hero.h)
set_target_properties(host PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_include_directories(host PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(host PRIVATE bitanim::bitanim)
