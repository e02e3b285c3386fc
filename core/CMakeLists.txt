include(dependencies.cmake)
find_package(nlohmann_json REQUIRED)
# Compiled in from its headers, so whoever links the installed library does not need it.
find_path(TESSERA_stb_INCLUDE stb_dxt.h PATH_SUFFIXES stb REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(WIN32)
  list(FILTER sources EXCLUDE REGEX "_posix\\.cpp$")
else()
  list(FILTER sources EXCLUDE REGEX "_windows\\.cpp$")
endif()

add_library(tessera_core STATIC ${sources})
add_library(tessera::core ALIAS tessera_core)
set_target_properties(tessera_core PROPERTIES EXPORT_NAME core)
target_compile_features(tessera_core PUBLIC cxx_std_20)
target_compile_definitions(tessera_core PUBLIC $<BUILD_INTERFACE:TESSERA_VERSION="${PROJECT_VERSION}">)
target_include_directories(tessera_core PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(tessera_core SYSTEM PRIVATE "${TESSERA_stb_INCLUDE}")
target_link_libraries(tessera_core
  PUBLIC fmt::fmt Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  PRIVATE tessera::deflate tessera::squish tessera::zip tessera::hwy JPEG::JPEG PNG::PNG ZLIB::ZLIB)
tessera_compile_by_folder(tessera_core)
target_precompile_headers(tessera_core PRIVATE precompiled.h)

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
list(FILTER sources INCLUDE REGEX "/tuned_[a-z_]*\\.cpp$")
set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_DEFINITIONS
  $<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Debug,Wine>>:HWY_COMPILE_ONLY_STATIC>)
