#include "core/game/install/file_list.h"

namespace tessera::game {

Problem warningAt(const Location& location, int line, std::string code, std::string message) {
    return {Severity::Warning, std::move(code), std::move(message), nullptr, false, location.text(), line};
}

Problem unreadableAt(const Location& location) {
    Error error = currentError();
    if (error.kind == ErrorKind::Cancelled)
        throw;
    error.file.clear();
    return warningAt(location, 0, "unreadable", describe(error));
}

std::vector<XmlScanner::Value> readFileList(const Install& install, const Hit& list, Problems& problems) {
    std::vector<XmlScanner::Value> files;
    try {
        XmlScanner xml(*install.read(list));
        const auto take = [&] {
            if (xml.path().size() >= 2)
                for (XmlScanner::Value& value : xml.values(XmlScanner::Form::One))
                    files.push_back(std::move(value));
        };
        for (Fault& fault : xml.scan(take))
            problems.push_back(warningAt(list.location, fault.line, "bad-xml", std::move(fault.message)));
    } catch (const Error&) {
        problems.push_back(unreadableAt(list.location));
    }
    return files;
}

} // namespace tessera::game
