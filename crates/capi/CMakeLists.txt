# add_subdirectory() this folder, and link to bitanim::bitanim. Cargo builds the library.
cmake_minimum_required(VERSION 3.20)
project(bitanim C)

option(BITANIM_STD "Use Rust's std, to pick AVX2 at run time and to link beside other Rust libraries" OFF)
set(BITANIM_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
find_program(BITANIM_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

if(BITANIM_STD)
  set(options --features std --config profile.release.lto=false)
else()
  set(options "")
endif()

set(library "${BITANIM_TARGET_DIR}/release/${CMAKE_STATIC_LIBRARY_PREFIX}bitanim${CMAKE_STATIC_LIBRARY_SUFFIX}")
add_custom_target(bitanim_cargo
  COMMAND "${BITANIM_CARGO}" build --release --locked --target-dir "${BITANIM_TARGET_DIR}"
          ${options}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${library}"
  USES_TERMINAL VERBATIM)

add_library(bitanim::bitanim STATIC IMPORTED GLOBAL)
add_dependencies(bitanim::bitanim bitanim_cargo)
set_target_properties(bitanim::bitanim PROPERTIES IMPORTED_LOCATION "${library}")
target_include_directories(bitanim::bitanim INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
if(BITANIM_STD AND UNIX)
  target_link_libraries(bitanim::bitanim INTERFACE pthread m ${CMAKE_DL_LIBS})
endif()
