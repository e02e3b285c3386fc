#pragma once

#include <QString>

#include <string>

namespace tessera::ui {

/// The heading for the problems of that code.
QString kindTitle(const std::string& code);

} // namespace tessera::ui
