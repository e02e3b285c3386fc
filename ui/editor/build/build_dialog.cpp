#include "ui/editor/build/build_dialog.h"

#include "core/archive/picture_options.h"
#include "core/image/codecs/image_file.h"
#include "core/tasks/pack.h"
#include "ui/common/dialogs.h"
#include "ui/common/options_form.h"
#include "ui/common/questions.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/editor/build/contents_view.h"
#include "ui/editor/build/interim_view.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QDir>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QTimer>

namespace tessera::ui {

BuildDialog::BuildDialog(const Context& context, const QString& source, ModLayersPtr mod, Path targetFolder)
    : QDialog(context.window), context_(context), mod_(std::move(mod)), targetFolder_(std::move(targetFolder)),
      fields_(new QWidget), choices_(new QWidget), source_(new QLineEdit(source)), format_(new QComboBox),
      options_(new OptionsForm), target_(new QLineEdit), contents_(new ContentsView), status_(plainLabel()),
      interim_(new InterimView), bar_(new QProgressBar), buttons_(Dialogs::buttons(this, tr("Build"))),
      reading_(context.jobs), listing_(context.jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Build or Convert"));
    Dialogs::resize(*this, {860, 480});
    std::ranges::copy_if(formats(), std::back_inserter(formats_),
                         [](const Format* each) { return each->pack != nullptr; });
    for (const Format* each : formats_)
        format_->addItem(translated(each->title) + " (" + shown(each->suffix) + ")");
    QPalette faultColours;
    faultColours.setColor(QPalette::WindowText, QColor(0xE5484D));
    status_->setPalette(faultColours);
    source_->setPlaceholderText(tr("A folder, an image, a ZIP or another archive"));

    auto* grid = new QGridLayout(fields_);
    grid->setContentsMargins({});
    const auto addRow = [&](int row, const QString& text, QWidget* field) {
        auto* label = new QLabel(text);
        label->setBuddy(field);
        grid->addWidget(label, row, 0);
        grid->addWidget(field, row, 1);
    };
    const auto addPicker = [&](int row, int column, const QString& text, QLineEdit* field,
                               const std::function<std::optional<Path>()>& pick) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        grid->addWidget(button, row, column);
        connect(button, &QPushButton::clicked, field, [field, pick] {
            if (const auto path = pick())
                field->setText(fromPath(*path));
        });
    };
    addRow(0, tr("&From:"), source_);
    addPicker(0, 2, tr("Folder…"), source_, [this] { return Dialogs::folder(this, tr("Build from Folder")); });
    addPicker(0, 3, tr("File…"), source_, [this] { return Dialogs::fileToOpen(this, tr("Build from File"), {}); });
    addRow(1, tr("F&ormat:"), format_);
    addRow(2, tr("&To:"), target_);
    addPicker(2, 2, tr("Choose…"), target_, [this] {
        return Dialogs::fileToWrite(
            this, tr("Build To"), target_->text(),
            Dialogs::filterFor([this](const Format& each) { return &each == &format(); }, false));
    });
    auto* lower = new QHBoxLayout(choices_);
    lower->setContentsMargins({});
    lower->setSpacing(16);
    lower->addWidget(contents_, 1);
    lower->addWidget(Dialogs::scrolling(options_));
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(fields_);
    layout->addWidget(choices_, 1);
    layout->addWidget(interim_, 100);
    for (QWidget* part : std::initializer_list<QWidget*>{status_, bar_, buttons_})
        layout->addWidget(part);

    connect(format_, &QComboBox::currentIndexChanged, this, [this] {
        isFormatChosen_ = true;
        followFormat();
    });
    connect(source_, &QLineEdit::textChanged, this, &BuildDialog::readSource);
    connect(target_, &QLineEdit::textChanged, this, [this](const QString& text) {
        const auto typed = std::ranges::find(formats_, formatOfSuffix(text.toStdString()));
        isFormatChosen_ |= typed != formats_.end();
        if (typed != formats_.end())
            format_->setCurrentIndex(static_cast<int>(typed - formats_.begin()));
    });
    auto* ticker = new QTimer(this);
    connect(ticker, &QTimer::timeout, this,
            [this] { bar_->setValue(progress_ ? static_cast<int>(100 * std::max(0.0, progress_->fraction())) : 0); });
    ticker->start(100);
    followFormat();
    setBusy(false);
    readSource();
    source_->setFocus();
}

const Format& BuildDialog::format() const {
    return *formats_[format_->currentIndex()];
}

void BuildDialog::readSource() {
    read_ = nullptr;
    isBuildWanted_ = false;
    reading_.cancel();
    suggestTarget();
    showContents();
    if (source_->text().isEmpty())
        return contents_->showNothing(tr("Choose what to build from."));
    contents_->showNothing(tr("Reading…"));
    reading_.run(
        {},
        [source = toPath(source_->text()), unsaved = context_.documents.unsaved(mod_)](Progress& progress) {
            const auto read = std::make_shared<PackSource>(readPackSource(source, progress, unsaved()));
            return std::pair(read, &suggestedFormat(*read));
        },
        [this](const std::pair<std::shared_ptr<PackSource>, const Format*>& result) {
            read_ = result.first;
            if (!isFormatChosen_) {
                format_->setCurrentIndex(
                    static_cast<int>(std::ranges::find(formats_, result.second) - formats_.begin()));
                isFormatChosen_ = false;
            }
            showContents();
            if (std::exchange(isBuildWanted_, false))
                accept();
        },
        [this](const Error& error) {
            isBuildWanted_ = false;
            contents_->showNothing(wrappable(errorText(error)));
        });
}

void BuildDialog::showContents() {
    listing_.cancel();
    status_->clear();
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(fields_->isEnabled());
    if (!read_)
        return;
    listing_.run(
        {}, [read = read_, chosen = &format()](Progress&) { return packContents(*read, *chosen); },
        [this](const PackContents& contents) {
            contents_->showContents(contents);
            const auto has = [&](const auto& test) { return std::ranges::any_of(contents.files, test); };
            const bool hasPicture = has([](const std::string& file) { return codecOfSuffix(file).has_value(); });
            options_->showOnly([&](const std::string& key) {
                return hasPicture || !format().holdsFiles() || key.starts_with(format().id);
            });
        },
        [this](const Error& error) {
            contents_->showNothing(tr("Nothing can be built in this format."));
            status_->setText(wrappable(errorText(error)));
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
        });
}

void BuildDialog::followFormat() {
    options_->setOptions(packOptionsOf(format()), nullptr);
    suggestTarget();
    showContents();
}

void BuildDialog::suggestTarget() {
    const bool isChosen = !target_->text().isEmpty() && target_->text() != suggested_;
    const QString from = isChosen ? target_->text() : source_->text();
    if (from.isEmpty())
        return;
    std::string path = QDir::cleanPath(from).toStdString();
    if (!isChosen && !targetFolder_.empty())
        path = toUtf8(targetFolder_ / tessera::toPath(baseName(path)));
    const bool hasSuffix = suffixOf(path) == format().suffix;
    if (isChosen && hasSuffix)
        return;
    const std::string stem = formatOfSuffix(path) || !isChosen ? withoutSuffix(path) : path;
    const QSignalBlocker blocker(target_);
    target_->setText(
        QDir::toNativeSeparators(QString::fromStdString(stem + (hasSuffix ? "_new" : "") + format().suffix)));
    suggested_ = isChosen ? QString() : target_->text();
}

void BuildDialog::setBusy(bool busy) {
    fields_->setEnabled(!busy);
    choices_->setEnabled(!busy);
    // A result that improves by degrees needs their room.
    choices_->setVisible(!busy || !format().isTrained);
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(!busy);
    bar_->setVisible(busy);
    if (!busy)
        interim_->watch(nullptr);
}

void BuildDialog::accept() {
    if (source_->text().isEmpty() || target_->text().isEmpty())
        status_->setText(tr("Choose what to build from, and the file to write."));
    else if (reading_.isRunning() && !isFormatChosen_)
        isBuildWanted_ = true;
    else
        build({{Question::Kind::StaleCopy, Answer::No}});
}

void BuildDialog::build(const Answers& answers) {
    const std::string name = target_->text().toStdString();
    const Path target = tessera::toPath(suffixOf(name) == format().suffix ? name : name + format().suffix);
    const Intent intent{.answers = answers, .mod = mod_, .editedElsewhere = context_.documents.editedFiles()};
    status_->clear();
    setBusy(true);
    // Closing the dialog cancels the job, which leaves any old file as it was.
    progress_ = context_.jobs.run(
        tr("Building %1").arg(shown(toUtf8(target.filename()))), this,
        [source = toPath(source_->text()), target, options = options_->values(), intent,
         unsaved = context_.documents.unsaved(mod_)](Progress& progress) {
            PackReport report = packArchive(source, target, options, intent, progress, unsaved());
            std::vector<Path> realPaths;
            for (const Location& written : report.written)
                realPaths.push_back(os::realPath(written.file));
            return std::pair(std::move(report), std::move(realPaths));
        },
        [this, target](const std::pair<PackReport, std::vector<Path>>& result) {
            QDialog::accept();
            Q_EMIT built(target, result.first, result.second);
        },
        [this, answers](const Error& error) { handleFailure(answers, error); });
    interim_->watch(progress_);
}

void BuildDialog::handleFailure(Answers answers, const Error& error) {
    setBusy(false);
    if (error.questions.empty())
        return status_->setText(errorText(error));
    const bool goesOn = Questions::ask(this, error.questions, answers, tr("Build Anyway"));
    if (goesOn)
        build(answers);
}

} // namespace tessera::ui
