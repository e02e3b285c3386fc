include(dependencies.cmake)
find_package(nlohmann_json REQUIRED)
find_path(TESSERA_glm_INCLUDE glm/mat4x4.hpp REQUIRED)
# Compiled in from its headers, so whoever links the installed library does not need it.
find_path(TESSERA_stb_INCLUDE stb_image.h PATH_SUFFIXES stb REQUIRED)

add_library(tessera_core STATIC)
add_library(tessera::core ALIAS tessera_core)
set_target_properties(tessera_core PROPERTIES EXPORT_NAME core)
set(version TESSERA_VERSION="${PROJECT_VERSION}")
set(hidden_libraries tessera::deflate tessera::zip tessera::hwy JPEG::JPEG PNG::PNG ZLIB::ZLIB)
target_compile_features(tessera_core PUBLIC cxx_std_20)
target_compile_definitions(tessera_core PUBLIC $<BUILD_INTERFACE:${version}>)
target_include_directories(tessera_core PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(tessera_core SYSTEM PUBLIC $<BUILD_INTERFACE:${TESSERA_glm_INCLUDE}>)
target_link_libraries(tessera_core
  PUBLIC fmt::fmt Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> PRIVATE ${hidden_libraries})

# One unit of the library, from the named folders.
function(add_part part)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "_posix\\.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_windows\\.cpp$")
  endif()
  add_library(${part} OBJECT ${sources})
  target_compile_definitions(${part} PRIVATE ${version})
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}" api)
  target_include_directories(${part} SYSTEM PRIVATE "${TESSERA_stb_INCLUDE}" "${TESSERA_glm_INCLUDE}")
  target_link_libraries(${part} PRIVATE fmt::fmt Threads::Threads nlohmann_json::nlohmann_json ${hidden_libraries})
  tessera_compile_together(${part})
  if(NOT TESSERA_UNITY)
    target_precompile_headers(${part} PRIVATE precompiled.h)
  endif()
  target_sources(tessera_core PRIVATE $<TARGET_OBJECTS:${part}>)
endfunction()

set(base_folders io image atlas render)
file(GLOB other_folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
list(FILTER other_folders EXCLUDE REGEX "\\.")
list(REMOVE_ITEM other_folders ${base_folders} formats)
add_part(tessera_core_base ${base_folders})
add_part(tessera_core_formats formats)
add_part(tessera_core_tasks ${other_folders})
tessera_optimise_always(tessera_core_base)
tessera_optimise_always(tessera_core_formats)
tessera_optimise_lightly(tessera_core_tasks)

# Unoptimised, the shortest training would take minutes. The precompiled header is only good for the other files' flags.
if(NOT MSVC)
  file(GLOB tuned_training formats/ntc/training/tuned_*.cpp)
  set_source_files_properties(${tuned_training} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
  if(TESSERA_SANITIZE)
    # GCC cannot compile the decoder's AVX-512 code unoptimised.
    set_source_files_properties(formats/ntc/tuned_decoder.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
  endif()
  if(TESSERA_SANITIZE MATCHES address)
    # That check would keep the kernels' tiles of sums in memory, and out of registers.
    set_property(SOURCE ${tuned_training} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
  endif()
endif()

# Unoptimised, GCC cannot compile Highway's AVX-512 code. Such a build has no use for tuning.
file(GLOB_RECURSE tuned tuned_*.cpp)
set_property(SOURCE ${tuned} APPEND PROPERTY COMPILE_DEFINITIONS
  $<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Debug,Wine>>:HWY_COMPILE_ONLY_STATIC>)
