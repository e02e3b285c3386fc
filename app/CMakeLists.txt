find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(tessera-cli ${cli_sources})
target_link_libraries(tessera-cli PRIVATE tessera::core CLI11::CLI11)
tessera_compile_together(tessera-cli)
tessera_optimise_lightly(tessera-cli)
# CLI11 takes long to compile, and only this file needs it. Parsing a few words needs no speed.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
tessera_add_windows_resources(tessera-cli)

if(TESSERA_WINDOW)
  add_executable(tessera WIN32 window_main.cpp)
  target_link_libraries(tessera PRIVATE tessera_ui)
  tessera_optimise_lightly(tessera)
  tessera_add_windows_resources(tessera)
endif()
