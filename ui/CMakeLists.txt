find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Concurrent)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(tessera_ui STATIC ${sources} ../resources/tessera.qrc)
set_target_properties(tessera_ui PROPERTIES AUTOMOC ON AUTORCC ON)
target_compile_definitions(tessera_ui PUBLIC QT_NO_KEYWORDS)
target_link_libraries(tessera_ui PUBLIC tessera::core Qt6::Widgets PRIVATE Qt6::Concurrent)

tessera_compile_by_folder(tessera_ui)
target_precompile_headers(tessera_ui PRIVATE precompiled.h)

# Most of the window's code is wiring that needs no speed.
if(NOT MSVC AND NOT TESSERA_SANITIZE AND CMAKE_BUILD_TYPE STREQUAL Release)
  target_compile_options(tessera_ui PRIVATE -O1)
  set_source_files_properties(viewer/compositor.cpp viewer/guides.cpp viewer/outlines.cpp viewer/overlay.cpp
    viewer/tile.cpp viewer/viewport.cpp PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
endif()
