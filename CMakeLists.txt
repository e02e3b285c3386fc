cmake_minimum_required(VERSION 3.22)
project(Tessera VERSION 1.3.0 LANGUAGES CXX DESCRIPTION "Browser and editor for game texture archives")

option(TESSERA_WINDOW "Build the desktop app (needs Qt 6)" ON)
option(TESSERA_TESTS "Build the tests and benchmarks (needs Catch2)" OFF)
option(TESSERA_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(TESSERA_WERROR "Treat warnings as errors" OFF)
option(TESSERA_UNITY "Compile in a few large units: much faster from cold, slower after a small change" ON)
set(TESSERA_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
include(GNUInstallDirs)

find_program(CCACHE ccache)
if(CCACHE AND CMAKE_HOST_UNIX)
  # Without these allowances, ccache passes over every file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE}")
endif()

if(MSVC)
  add_compile_options(/W3 /utf-8 /bigobj $<$<BOOL:${TESSERA_WERROR}>:/WX>)
else()
  # Designated initialisers leave out fields on purpose. Fused multiply-add would make pixels depend on the processor.
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wno-missing-field-initializers;-ffp-contract=off>"
    "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${TESSERA_WERROR}>>:-Werror>")
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 raises these inside std::string and std::vector for correct code.
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict;-Wno-stringop-overflow;-Wno-stringop-overread;-Wno-array-bounds>")
  endif()
  if(MINGW)
    # GCC does not align the Windows stack for AVX, yet spills with aligned moves. A unit has more sections than fit
    # a plain object file.
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wa,-muse-unaligned-vector-move;-Wa,-mbig-obj>")
  endif()
endif()
if(TESSERA_SANITIZE)
  # Optimising instrumented code takes longer than the tests do without it. Fuzzers run long enough to gain.
  add_compile_options(-fsanitize=${TESSERA_SANITIZE} -fno-sanitize-recover=all -O$<BOOL:${TESSERA_FUZZ}> -g1 -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TESSERA_SANITIZE})
endif()
if(TESSERA_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Compiles a target's files as one unit. Most of a file's time goes into templates that its neighbours need too.
function(tessera_compile_together target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TESSERA_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  get_target_property(files ${target} SOURCES)
  # Highway includes a tuned file once for each processor, and windows.h defines common words as macros.
  list(FILTER files INCLUDE REGEX "/tuned_[a-z_]*\\.cpp$|_windows\\.cpp$")
  set_source_files_properties(${files} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# For code that loops over no pixels, where full optimisation takes longer to compile and gains nothing.
function(tessera_optimise_lightly target)
  if(NOT MSVC AND NOT TESSERA_SANITIZE)
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<COMPILE_LANGUAGE:CXX>>:-O1>)
  endif()
endfunction()

# For the loops over pixels, without which a debug build would take minutes to open a large file.
function(tessera_optimise_always target)
  if(NOT MSVC AND NOT TESSERA_SANITIZE)
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Debug>,$<COMPILE_LANGUAGE:CXX>>:-O2>)
  endif()
endfunction()

# Where each file is compiled by itself, linking is most of a small change's time.
find_program(MOLD mold)
if(MOLD AND NOT TESSERA_UNITY AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_link_options(-fuse-ld=mold)
endif()

add_subdirectory(core)
add_subdirectory(resources)
if(TESSERA_WINDOW)
  add_subdirectory(ui)
endif()
add_subdirectory(app)
add_subdirectory(packaging)
if(TESSERA_TESTS OR TESSERA_FUZZ)
  add_subdirectory(tests)
endif()
