#include "core/game/readers/xml_scanner.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

using XmlForm = game::XmlScanner::Form;

/// "VALUE@LINE;" for each value, then "!LINE;" for each fault.
std::string scanned(std::string_view text, XmlForm form = XmlForm::One) {
    game::XmlScanner xml(*textSource(text));
    std::string found;
    const auto take = [&] {
        for (const auto& value : xml.values(form))
            found += fmt::format("{}@{};", value.text, value.line);
    };
    for (const game::Fault& fault : xml.scan(take))
        found += fmt::format("!{};", fault.line);
    return found;
}

} // namespace

TEST_CASE("what real XML files hold is read without complaint", "[game]") {
    CHECK(scanned(
              "\xEF\xBB\xBF \n<?xml version=\"1.0\">\r\n<R>stray --><a> x y </A >\r<b>\n\ny<!-- <c>\n -->z</b></R>") ==
          "x y@3;yz@6;");
    CHECK(scanned("<R><a>g\xF4ne\x01</a><b>g\xC3\xB4ne</b></R>") == "gône@1;gône@1;");
    CHECK(scanned("<R><a/><a> </a><a>TBD</a><a>beside<b>in</b></a><a x='>'>q</a></R>") == "in@1;q@1;");
    CHECK(scanned("<R><a>R&amp;D &#xE9;&x</a><a><![CDATA[<&amp;>]]></a></R>") == "R&D é&x@1;<&amp;>@1;");
    for (const std::string end : {"\n", "\r\n", "\r"}) {
        std::string text = "<R>";
        for (int i = 0; i < 200; ++i)
            text += " " + end;
        CHECK(scanned(text + "<a>x</a></R>") == "x@201;");
    }
}

TEST_CASE("a list splits at blanks and commas, and a pair at its comma", "[game]") {
    CHECK(scanned("<R><a>a,b\tc \n d,</a></R>", XmlForm::List) == "a@1;b@1;c@1;d@2;");
    CHECK(scanned("<R><a> KEY,\n a b </a></R>", XmlForm::Pair) == "a b@2;");
}

TEST_CASE("ill-formed XML names its line, and the rest is read", "[game]") {
    CHECK(scanned("<R>\n<a>x</b>\n<a>y</a></R>") == "x@2;y@3;!2;");
    CHECK(scanned("<R><a>x</a></R>\n<R><a>y</a></R>") == "x@1;y@2;!2;");
    CHECK(scanned("\n<R></R>") == "!2;");
    CHECK(scanned("<R><a>x</a>\n<!-- <a>y</a></R>") == "x@1;!2;!1;");
    CHECK(scanned("<R>\n<u n=\"a>\n<a>x</a></u></R>") == "x@3;!2;");
    CHECK(scanned("<R>\n<a>x") == "x@2;!2;");
    CHECK(scanned("") == "!1;");
    std::string deep;
    for (int i = 0; i < 300; ++i)
        deep += "<a>\n";
    CHECK(mentions(failureOf([&] { scanned(deep); }), "line 257"));
}
