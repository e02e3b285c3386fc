find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Concurrent)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)

# What runs for each pixel or rectangle of a frame. The rest is wiring that needs no speed.
set(drawing compositor grid guides outlines overlay tile viewport)
list(TRANSFORM drawing REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/viewer/\\0.cpp")
list(REMOVE_ITEM sources ${drawing})
add_library(tessera_drawing OBJECT ${drawing})
target_compile_definitions(tessera_drawing PUBLIC QT_NO_KEYWORDS)
target_link_libraries(tessera_drawing PUBLIC tessera::core Qt6::Widgets)
tessera_compile_together(tessera_drawing)
tessera_optimise_always(tessera_drawing)

add_library(tessera_ui STATIC ${sources} ../resources/tessera.qrc)
set_target_properties(tessera_ui PROPERTIES AUTOMOC ON AUTORCC ON AUTOGEN_ORIGIN_DEPENDS OFF)
target_link_libraries(tessera_ui PUBLIC tessera_drawing PRIVATE Qt6::Concurrent)
tessera_compile_together(tessera_ui)
tessera_optimise_lightly(tessera_ui)
if(NOT TESSERA_UNITY)
  target_precompile_headers(tessera_ui PRIVATE precompiled.h)
endif()
