#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace tessera {

enum class ErrorKind {
    NotThisFormat,
    Damaged,
    Unsupported,
    OverLimit,
    Io,
    /// An edit or request that the format or the data rules out.
    Refused,
    /// A malformed option.
    Usage,
    /// Writing would replace a file, and that was not asked for.
    Exists,
    CompanionMissing,
    ChangedOnDisk,
    Cancelled,
};

/// A way past an error. Each program words it: as a flag, or as a button.
struct Remedy {
    enum class Kind {
        Overwrite,
        /// Say where an atlas's image is. `values` may hold the candidates, and `outcomes` the files that they lie in.
        NameImage,
        /// Write a member as loose files, and leave its container alone.
        SaveLoose,
        /// Say whether an outdated compressed copy is rebuilt.
        DecideOnCopy,
        /// Set the option `key`: to one of `values`, or on.
        SetOption,
    };

    Kind kind;
    std::string key;
    std::vector<std::string> values;
    /// What each value would give, where that is known.
    std::vector<std::string> outcomes;
};

/// The one exception type. what() is the cause alone; outer layers add the file and entry as it passes them.
struct Error : std::runtime_error {
    Error(ErrorKind errorKind, const std::string& cause) : std::runtime_error(cause), kind(errorKind) {}

    ErrorKind kind;
    std::string file;
    std::string entry;
    std::optional<std::uint64_t> offset;
    std::vector<Remedy> remedies;

    /// Null when it is not among them.
    const Remedy* remedy(Remedy::Kind wanted) const;
};

template <typename... Args>
[[noreturn]] void fail(ErrorKind kind, fmt::format_string<Args...> cause, Args&&... args) {
    throw Error(kind, fmt::vformat(cause, fmt::make_format_args(args...)));
}

/// An error of one file, with the ways past it.
[[noreturn]] void failIn(const std::string& file, ErrorKind kind, const std::string& cause,
                         std::vector<Remedy> remedies = {});

/// Runs `work`, naming `file` in any error that names none yet.
template <typename Work>
decltype(auto) inFile(const std::string& file, Work&& work) {
    try {
        return work();
    } catch (Error& error) {
        if (error.file.empty())
            error.file = file;
        throw;
    }
}

template <typename Work>
decltype(auto) inEntry(const std::string& entry, Work&& work) {
    try {
        return work();
    } catch (Error& error) {
        if (error.entry.empty())
            error.entry = entry;
        throw;
    }
}

/// The exception being handled, as an Error. Call inside a catch block.
Error currentError();

/// "FILE: ENTRY: cause (at byte N)", leaving out the parts that are unknown.
std::string describe(const Error& error);

} // namespace tessera
