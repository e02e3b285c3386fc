find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Concurrent)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(tessera_ui STATIC ${sources} ../resources/tessera.qrc)
set_target_properties(tessera_ui PROPERTIES AUTOMOC ON AUTORCC ON)
target_compile_definitions(tessera_ui PUBLIC QT_NO_KEYWORDS)
target_link_libraries(tessera_ui PUBLIC tessera::core Qt6::Widgets PRIVATE Qt6::Concurrent)

# Most of the build time of these files is Qt's headers, and most of their code is wiring that needs no speed.
if(NOT MSVC AND NOT TESSERA_SANITIZE)
  file(GLOB wiring window/*.cpp editor/*.cpp export/*.cpp)
  set_source_files_properties(${wiring} PROPERTIES COMPILE_OPTIONS -O1)
endif()
