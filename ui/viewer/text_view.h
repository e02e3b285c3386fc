#pragma once

#include "ui/viewer/text_content.h"

#include <QWidget>

class QLineEdit;

namespace tessera::ui {

/// Read-only text with line numbers, a search box and colours for XML.
class TextView : public QWidget {
    Q_OBJECT

public:
    TextView();
    ~TextView() override;

    void setContent(TextContent content);
    /// From 1.
    void goToLine(int line);
    void focusSearch();

private:
    class Editor;

    void search(bool backwards, bool fromStartOfMatch);

    Editor* editor_;
    QLineEdit* search_;
};

} // namespace tessera::ui
