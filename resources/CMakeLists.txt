add_library(tessera_samples STATIC samples/art.cpp samples/painter.cpp samples/ntc_writer.cpp samples/samples.cpp
  samples/game_sample.cpp samples/bar_sample.cpp samples/ship_sample.cpp samples/model_writer.cpp)
target_link_libraries(tessera_samples PUBLIC tessera::core)
tessera_compile_together(tessera_samples)
tessera_optimise_lightly(tessera_samples)

# A cross build without an emulator cannot run its own generator, so it is given what a native build made.
set(TESSERA_GENERATED "${PROJECT_BINARY_DIR}/share/tessera" CACHE PATH "Generated samples, icons and manual")
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  add_custom_target(tessera_generated)
else()
  add_executable(tessera-make-samples samples/main.cpp)
  target_link_libraries(tessera-make-samples PRIVATE tessera_samples)
  set_target_properties(tessera-make-samples PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_custom_command(OUTPUT "${TESSERA_GENERATED}/icons/tessera.ico"
    COMMAND tessera-make-samples "${TESSERA_GENERATED}" DEPENDS tessera-make-samples COMMENT "Generating samples and icons")
  add_custom_target(tessera_generated ALL DEPENDS "${TESSERA_GENERATED}/icons/tessera.ico")

  find_program(CMARK_GFM cmark-gfm)
  if(CMARK_GFM)
    file(GLOB_RECURSE pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*" manual/*)
    add_custom_command(OUTPUT "${TESSERA_GENERATED}/manual/README.html"
      COMMAND "${CMAKE_COMMAND}" "-DCMARK=${CMARK_GFM}" "-DSOURCE=${PROJECT_SOURCE_DIR}"
        "-DTARGET=${TESSERA_GENERATED}/manual" -P "${CMAKE_CURRENT_SOURCE_DIR}/manual/make-pages.cmake"
      DEPENDS ${pages} ../README.md ../LICENSE COMMENT "Generating the manual" VERBATIM)
    add_custom_target(tessera_manual DEPENDS "${TESSERA_GENERATED}/manual/README.html")
    add_dependencies(tessera_generated tessera_manual)
  else()
    message(WARNING "Without cmark-gfm, the window will have no manual.")
  endif()
endif()

# Gives a Windows program its icon, version and manifest.
function(tessera_add_windows_resources program)
  if(WIN32)
    enable_language(RC)
    set(script "${CMAKE_CURRENT_BINARY_DIR}/${program}.rc")
    configure_file("${PROJECT_SOURCE_DIR}/resources/program.rc.in" "${script}" @ONLY)
    target_sources(${program} PRIVATE "${script}")
    target_link_options(${program} PRIVATE $<$<BOOL:${MSVC}>:/MANIFEST:NO>)
    add_dependencies(${program} tessera_generated)
  endif()
endfunction()
