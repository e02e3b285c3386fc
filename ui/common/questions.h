#pragma once

#include "core/write/intent.h"

#include <QCoreApplication>

class QWidget;

namespace tessera::ui {

/// Puts the questions that stop a write into the user's words.
class Questions {
    Q_DECLARE_TR_FUNCTIONS(Questions)

public:
    /// What the user must know to decide. The questions are about who owns a file, or about existing files.
    static QString explanation(const std::vector<Question>& questions);
    /// Asks, and adds the answer. Returns false when the user cancels. `goAhead` is the button that writes anyway, and
    /// with `canSkip` existing files can be left out.
    static bool ask(QWidget* parent, const std::vector<Question>& questions, Answers& answers, const QString& goAhead,
                    bool canSkip = false);
};

} // namespace tessera::ui
