# Turns the README and docs into HTML, for the window and for any browser.
# Usage: cmake -DCMARK=PROGRAM -DSOURCE=PROJECT_FOLDER -DTARGET=FOLDER -P make-pages.cmake
file(REMOVE_RECURSE "${TARGET}")
file(COPY "${SOURCE}/docs/pictures" DESTINATION "${TARGET}/docs")
file(READ "${SOURCE}/LICENSE" body)
set(body "<pre>${body}</pre>")
set(title Licence)
configure_file("${CMAKE_CURRENT_LIST_DIR}/page.html.in" "${TARGET}/LICENSE.html" @ONLY)
file(GLOB_RECURSE pages RELATIVE "${SOURCE}" "${SOURCE}/docs/*.md")

foreach(page README.md ${pages})
  execute_process(COMMAND "${CMARK}" --extension table "${SOURCE}/${page}" OUTPUT_VARIABLE body
    ENCODING UTF-8 COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "(href=\"[^\":#]*)\\.md([\"#])" "\\1.html\\2" body "${body}")
  string(REPLACE "href=\"LICENSE\"" "href=\"LICENSE.html\"" body "${body}")
  # Qt's rich text takes a table's lines only from these attributes.
  string(REPLACE "<table>" "<table border=\"1\" cellspacing=\"0\" cellpadding=\"5\">" body "${body}")

  # Each heading gets the anchor that code hosts give it.
  string(REGEX MATCHALL "<h[2-4]>[^<;]*" headings "${body}")
  foreach(heading ${headings})
    string(SUBSTRING "${heading}" 4 -1 anchor)
    string(TOLOWER "${anchor}" anchor)
    string(REGEX REPLACE "[^a-z0-9_ -]" "" anchor "${anchor}")
    string(REPLACE " " "-" anchor "${anchor}")
    string(REGEX REPLACE "^(<h.)>" "\\1 id=\"${anchor}\">" anchored "${heading}")
    string(REPLACE "${heading}<" "${anchored}<" body "${body}")
  endforeach()

  string(REGEX MATCH "<h1>([^<]*)" title "${body}")
  set(title "${CMAKE_MATCH_1}")
  string(REGEX REPLACE "\\.md$" ".html" name "${page}")
  configure_file("${CMAKE_CURRENT_LIST_DIR}/page.html.in" "${TARGET}/${name}" @ONLY)
endforeach()
