#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera::game {

/// Something wrong in a text file.
struct Fault {
    int line = 0;
    std::string message;
};

bool equalsIgnoringAsciiCase(std::string_view a, std::string_view b);

/// Reads XML as leniently as the game must, and builds no tree. A strict parser refuses files of the stock game.
class XmlScanner {
public:
    static constexpr std::uint64_t mostBytes = 64 << 20;
    static constexpr std::size_t mostDepth = 256;
    static constexpr std::size_t mostFaults = 10;

    struct Element {
        std::string_view tag;
        std::string_view attributes;
        /// Where its content begins. No two elements share it.
        std::size_t start = 0;
        /// How many siblings come before it.
        std::size_t index = 0;
        std::size_t children = 0;

        /// Empty when there is none.
        std::string attribute(std::string_view name) const;
    };

    /// One name; names between blanks and commas; or a key, a comma and one name.
    enum class Form { One, List, Pair };

    struct Value {
        std::string text;
        int line = 0;
    };

    /// Throws when the file is over the limit.
    explicit XmlScanner(const ByteSource& source);

    /// Calls `onLeaf` for each element that has no children. The faults do not stop it.
    std::vector<Fault> scan(const std::function<void()>& onLeaf);

    /// During `onLeaf`: from the root down to the leaf.
    const std::vector<Element>& path() const { return path_; }
    /// During `onLeaf`: what the leaf holds, trimmed. Empty values and TBD are left out.
    std::vector<Value> values(Form form);
    /// During `onLeaf`: where the content of an element of the path begins.
    int lineOf(const Element& element) { return lineAt(element.start); }

private:
    std::size_t openElement(std::size_t at);
    std::size_t closeElement(std::size_t at);
    std::size_t skipMarkup(std::size_t at);
    void leave(std::size_t contentEnd);
    void complain(std::size_t at, const std::string& message);
    int lineAt(std::size_t offset);

    Bytes bytes_;
    std::string_view text_;
    const std::function<void()>* onLeaf_ = nullptr;
    std::vector<Element> path_;
    std::vector<Fault> faults_;
    std::size_t roots_ = 0;
    std::size_t leafEnd_ = 0;
    std::size_t countedTo_ = 0;
    int line_ = 1;
};

} // namespace tessera::game
