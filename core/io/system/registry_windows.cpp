#include "core/io/system/registry.h"

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

namespace tessera::os {

std::vector<std::string> registryTexts(const std::string& key, const std::string& name) {
    std::vector<std::string> texts;
    const auto read = [&](HKEY root, REGSAM view) {
        HKEY opened = nullptr;
        if (RegOpenKeyExW(root, toPath(key).c_str(), 0, KEY_QUERY_VALUE | view, &opened) != ERROR_SUCCESS)
            return;
        // Room for the longest path.
        std::vector<wchar_t> text(32768);
        auto bytes = static_cast<DWORD>(text.size() * sizeof(wchar_t));
        const LSTATUS status =
            RegGetValueW(opened, nullptr, toPath(name).c_str(), RRF_RT_REG_SZ, nullptr, text.data(), &bytes);
        RegCloseKey(opened);
        if (status == ERROR_SUCCESS && text.front() != 0)
            texts.push_back(toUtf8(Path(text.data())));
    };
    read(HKEY_CURRENT_USER, 0);
    read(HKEY_LOCAL_MACHINE, KEY_WOW64_32KEY);
    read(HKEY_LOCAL_MACHINE, KEY_WOW64_64KEY);
    return texts;
}

} // namespace tessera::os
