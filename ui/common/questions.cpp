#include "ui/common/questions.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"

namespace tessera::ui {

QString Questions::explanation(const std::vector<Question>& questions) {
    const QString file = shown(questions.front().file);
    switch (questions.front().kind) {
    case Question::Kind::InGame:
        return tr("%1 lies among the game's own files. In a mod, your work leaves the game as it is, and no update of "
                  "the game undoes it.")
            .arg(file);
    case Question::Kind::InParent:
        return tr("%1 lies in a mod that this one builds on. An update of that mod would undo your work.").arg(file);
    case Question::Kind::InUnknownMod:
        return tr("These edits were restored from an older Tessera, which did not note the mod that they were made "
                  "for. If that was a submod, saving them to %1 changes its parent.")
            .arg(file);
    case Question::Kind::InEditedFile:
        return tr("This would change %1, which is open with unsaved edits of its own. Those stay, and can be merged "
                  "when you save them.")
            .arg(file);
    default:
        return questions.size() == 1 ? tr("%1 exists already.").arg(file)
                                     : tr("%L1 files exist already, such as %2").arg(questions.size()).arg(file);
    }
}

bool Questions::ask(QWidget* parent, const std::vector<Question>& questions, Answers& answers, const QString& goAhead,
                    bool canSkip) {
    const bool exists = questions.front().kind == Question::Kind::Exists;
    const bool offersSkip = exists && canSkip;
    QStringList buttons{exists ? tr("Overwrite") : goAhead, tr("Cancel")};
    if (offersSkip)
        buttons.prepend(tr("Skip Those"));
    const int chosen = Dialogs::ask(parent, explanation(questions), buttons, offersSkip ? 0 : -1);
    if (chosen == buttons.size() - 1)
        return false;
    answers.give(questions, offersSkip && chosen == 0 ? Answer::No : Answer::Yes);
    return true;
}

} // namespace tessera::ui
