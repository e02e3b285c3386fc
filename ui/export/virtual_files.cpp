#include "ui/export/virtual_files.h"

#include "core/archive/export_names.h"
#include "core/io/error.h"

#include <QMimeData>
#include <QtEndian>

#include <algorithm>

namespace tessera::ui {
namespace {

constexpr const char* fileListFormat = R"(application/x-qt-windows-mime;value="FileGroupDescriptorW")";
constexpr const char* fileContentFormat = R"(application/x-qt-windows-mime;value="FileContents";index=%1)";

/// The layout of FILEDESCRIPTORW.
namespace descriptor {
constexpr qsizetype bytes = 592, attributes = 36, sizeHigh = 64, sizeLow = 68, name = 72, nameLength = 260;
constexpr quint32 hasAttributes = 0x04, hasSize = 0x40, isFolder = 0x10;
} // namespace descriptor

Path safePathIn(const char* record) {
    QString name(descriptor::nameLength, Qt::Uninitialized);
    qFromLittleEndian<quint16>(record + descriptor::name, name.size(), name.data());
    Path path;
    for (const QString& part : name.section(QChar(), 0, 0).replace('\\', '/').split('/', Qt::SkipEmptyParts))
        path /= tessera::toPath(safeFileName(part.toStdString()));
    return path;
}

} // namespace

std::vector<VirtualFile> virtualFilesIn(const QMimeData& mime) {
    const QByteArray list = mime.hasFormat(fileListFormat) ? mime.data(fileListFormat) : QByteArray();
    std::vector<VirtualFile> files;
    if (list.size() < 4)
        return files;
    const auto count =
        std::min<qsizetype>(qFromLittleEndian<quint32>(list.data()), (list.size() - 4) / descriptor::bytes);
    for (int index = 0; index < count; ++index) {
        const char* record = list.data() + 4 + index * descriptor::bytes;
        const auto wordAt = [record](qsizetype offset) { return qFromLittleEndian<quint32>(record + offset); };
        VirtualFile file{safePathIn(record), index};
        if (wordAt(0) & descriptor::hasSize)
            file.size = std::uint64_t{wordAt(descriptor::sizeHigh)} << 32 | wordAt(descriptor::sizeLow);
        const bool isFolder =
            (wordAt(0) & descriptor::hasAttributes) && (wordAt(descriptor::attributes) & descriptor::isFolder);
        if (!isFolder && !file.path.empty())
            files.push_back(std::move(file));
    }
    return files;
}

std::vector<Path> topmostOf(const std::vector<VirtualFile>& files) {
    std::vector<Path> tops;
    for (const VirtualFile& file : files)
        if (std::ranges::find(tops, *file.path.begin()) == tops.end())
            tops.push_back(*file.path.begin());
    return tops;
}

QByteArray contentOf(const VirtualFile& file, const QMimeData& mime) {
    QByteArray content = mime.data(QString(fileContentFormat).arg(file.index));
    if (static_cast<std::uint64_t>(content.size()) < file.size.value_or(1))
        failIn(toUtf8(file.path), ErrorKind::Refused,
               "the program that it was dragged from did not hand all of it over");
    // A block of Windows' memory may be larger than what was put into it.
    if (file.size)
        content.truncate(static_cast<qsizetype>(*file.size));
    return content;
}

} // namespace tessera::ui
