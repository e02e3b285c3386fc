#pragma once

#include "core/tasks/repaint.h"
#include "core/write/intent.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QPointer>

#include <list>

namespace tessera::ui {

class ScratchFolder;

/// Hands an entry to another program, and takes it back, as one undo step, each time that program saves it.
class ExternalEditor : public QObject {
    Q_OBJECT

public:
    ExternalEditor(const Context& context, ScratchFolder& scratch);

    /// Whether it is a picture or text, by its name. The system would run a program from a stranger's archive.
    static bool canEdit(const Entry& entry);
    /// The row must be replaceable. With `isOfAlpha`, the program gets that channel as a grey picture.
    void start(const NodePtr& node, bool isOfAlpha = false);
    /// For a text file that the editor changes in place. Asks the same questions as any write there. `mod` may be null.
    void startInPlace(const Path& file, const ModLayersPtr& mod,
                      Answers answers = {{Question::Kind::Exists, Answer::Yes}});

private:
    struct Watch {
        EntryRef entry;
        Repaint repaint;
        os::FileStamp taken;
        /// The stamp at the last poll. A file is imported only once it has stopped changing.
        os::FileStamp seen;
    };

    void launch(const Path& file, const QString& promise);
    Task lookAtFiles();
    void follow(Watch& watch, const os::FileStamp& now);
    void reimport(const Watch& watch);

    const Context& context_;
    ScratchFolder& scratch_;
    std::list<Watch> watches_;
};

} // namespace tessera::ui
