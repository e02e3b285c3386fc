#pragma once

#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

namespace tessera::ui {

/// Takes one save through the questions that it raises. None of them is a dead end.
class SaveFlow : public QObject {
    Q_OBJECT
public:
    /// Runs only after a save that succeeded.
    using Then = std::function<void()>;

    explicit SaveFlow(const Context& context) : context_(context) {}

    /// Saves to the document's destination, or asks for a name when it has none.
    void save(Document& document, const Then& then = {});
    void saveAs(const EditTarget& what, const Then& then = {});
    void saveLoose(const ArchiveRef& member, const Then& then = {});

    /// What the last save that succeeded has told the user.
    const QString& lastReport() const { return lastReport_; }

    /// The ways to continue after another program has changed the file.
    static bool isRemoved(const Document& document);
    static bool canMerge(const FileDocument& document);
    void merge(FileDocument& document) { merge(document, attemptAt(document), {}); }
    void overwrite(Document& document);

    /// Whether the location is temporary: among the samples, which an update overwrites, or in the scratch folder.
    static bool isTransient(const Location& location);

private:
    struct Attempt {
        QPointer<Document> document;
        SaveRequest request;

        Then then;
    };
    struct Way {
        QString text;
        std::function<void()> take;
    };

    static Attempt attemptAt(Document& document, const Then& then = {});
    void attempt(const Attempt& save);
    void report(const Attempt& save, const SaveOutcome& outcome);
    void handleFailure(const Attempt& save, const Error& error);
    /// Offers `ways` and Cancel. `safe` is the choice that Enter takes; without one, Enter cancels.
    void offer(const Attempt& save, const QString& question, const std::vector<Way>& ways, int safe = -1);
    Way again(const QString& text, const Attempt& save);
    Way answering(const QString& text, Attempt save, const std::vector<Question>& questions, Answer answer);
    Way overwriting(const QString& text, Attempt save);
    Way elsewhere(const Attempt& save, const QString& text = tr("Save As…"));

    void askAboutOwner(const Attempt& save, const std::vector<Question>& questions);
    void askAboutExisting(const Attempt& save, const std::vector<Question>& questions);
    void askAboutOutsideChange(const Attempt& save, const std::vector<Question>& questions);
    void askWhereTheImageGoes(const Attempt& save, const Error& error);
    void chooseMod(const Attempt& save);
    /// If no merge is possible, `save` continues in another way.
    void merge(FileDocument& document, const Attempt& save, const Then& whenMerged);
    void settleConflicts(const QPointer<FileDocument>& document, const CarriedEdits& carried, int revision,
                         const Then& then);

    const Context& context_;
    QString lastReport_;
};

} // namespace tessera::ui
