# Finds what tessera::core links. The installed package configuration includes this file too.
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(fmt REQUIRED)

# These ship no CMake package on Debian 12, or one that needs programs from another package.
function(tessera_import name header)
  if(NOT TARGET tessera::${name})
    find_path(TESSERA_${name}_INCLUDE ${header} REQUIRED)
    find_library(TESSERA_${name}_LIBRARY ${name} REQUIRED)
    add_library(tessera::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(tessera::${name} PROPERTIES
      IMPORTED_LOCATION "${TESSERA_${name}_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${TESSERA_${name}_INCLUDE}")
  endif()
endfunction()
tessera_import(deflate libdeflate.h)
tessera_import(zip zip.h)
tessera_import(hwy hwy/highway.h)
