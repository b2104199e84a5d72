# A game that links bitanim ahead of its own mathematics.
cmake_minimum_required(VERSION 3.20)
project(game C)
add_subdirectory(../.. bitanim)

add_library(physics STATIC physics.c)
add_executable(game game.c)
target_compile_options(game PRIVATE -fno-builtin)
target_link_libraries(game PRIVATE bitanim::bitanim physics m)
