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

    /// Where the document belongs, or under a name that is asked for when it has no such place.
    void save(Document& document, const Then& then = {});
    void saveAs(const ArchiveRef& what, const Then& then = {});
    void saveLoose(const ArchiveRef& member, const Then& then = {});

    /// What the last save that succeeded has told the user.
    const QString& lastReport() const { return lastReport_; }

    /// The ways on after another program has changed the file.
    static bool isRemoved(const Document& document);
    static bool canMerge(const Document& document);
    void merge(Document& document) { merge({&document}, {}); }
    void overwrite(Document& document);

    /// Whether it lies among the samples, which an update would overwrite.
    static bool isSample(const Location& location);

private:
    struct Attempt {
        QPointer<Document> document;
        SaveRequest request;
        Consents consents;
        Then then;
    };
    struct Way {
        QString text;
        std::function<void()> take;
    };

    void saveFolderAs(Document& files, const Then& then);
    void attempt(const Attempt& save);
    void report(const Attempt& save, const SaveOutcome& outcome);
    void handleFailure(const Attempt& save, const Error& error);
    /// Cancel is added. `safe` is the way that Enter takes; without one, it cancels.
    void offer(const Attempt& save, const QString& question, const std::vector<Way>& ways, int safe = -1);
    Way again(const QString& text, Attempt save, const std::function<void(Attempt&)>& change);
    Way elsewhere(const Attempt& save);
    void askForConsent(const Attempt& save, const Consent& consent, const QString& file);
    void chooseMod(const Attempt& save);
    void askAboutOutsideChange(const Attempt& save, const Error& error);
    void askWhereTheImageGoes(const Attempt& save, const Error& error);
    /// `save` goes on another way if there can be no merge.
    void merge(const Attempt& save, const Then& whenMerged);
    Way overwriting(const QString& text, const Attempt& save);
    void settleConflicts(const QPointer<Document>& document, const CarriedEdits& carried, int revision,
                         const Then& then);

    const Context& context_;
    QString lastReport_;
};

} // namespace tessera::ui
