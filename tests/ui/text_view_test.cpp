#include "tests/ui/driver.h"
#include "ui/viewer/text_view.h"

#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTest>
#include <QTextBlock>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a text member has numbered lines, a search and colours") {
    Driver ui;
    writeMeg(ui.folder / "a.meg", {{"U.XML", textSource("<A>\n<!-- note -->\n<B Name=\"x\">needle</B>\n</A>")}});
    ui.open(ui.folder / "a.meg");
    ui.select("U.XML");
    auto& text = ui.widget<QPlainTextEdit>("File content");
    // The numbers stand in the margin.
    CHECK(text.viewport()->x() > text.fontMetrics().horizontalAdvance('0'));
    QTest::keyClicks(&ui.widget<QLineEdit>("Search the text"), "NEEDLE");
    CHECK(text.textCursor().selectedText() == "needle");
    CHECK(text.textCursor().blockNumber() == 2);
    const TextContent content = textContentOf(*memorySource(Bytes{'<', 'a', ' ', '"', 'v', '"', '>'}, "u.xml"));
    REQUIRE(content.spans.size() == 3);
    CHECK((content.spans[1].style == TextContent::Style::Value && content.spans[1].start == 3 &&
           content.spans[1].end == 6));
}
