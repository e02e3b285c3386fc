#pragma once

#include "core/io/streams/byte_source.h"

#include <QString>

class QTextDocument;

namespace tessera::ui {

/// A file as text, made ready on a worker.
struct TextContent {
    enum class Style { Tag, Value, Comment };

    struct Span {
        int start;
        int end;
        Style style;
    };

    /// Belongs to the GUI thread.
    std::shared_ptr<QTextDocument> document;
    /// In order; only for XML.
    std::vector<Span> spans;
    bool isHex = false;
};

/// The start of a file: as text if it is that, else as a hex dump.
TextContent textContentOf(const ByteSource& bytes);

} // namespace tessera::ui
