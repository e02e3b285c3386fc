#pragma once

#include "ui/documents/documents.h"

namespace tessera::ui {

/// Stops each write that the user must agree to first, and has not. `writer` is null for one that is no document's
/// save.
WriteCheck writeGuard(const Documents& documents, const Document* writer, Consents consents);

} // namespace tessera::ui
