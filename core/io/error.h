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

/// A way to avoid an error. The command line words it as a flag, and the window as a button.
struct Remedy {
    enum class Kind {
        /// Say where an atlas's image is.
        NameImage,
        /// Set the option `key`: to one of `values`, or on.
        SetOption,
    };

    Kind kind;
    std::string key;
    std::vector<std::string> values;
    /// What each value would give, where that is known.
    std::vector<std::string> outcomes;
};

/// What must be decided before a write. The window asks it, and the command line answers from its flags.
struct Question {
    /// In the order in which they are asked.
    enum class Kind {
        /// Another program has changed or removed the file since it was read.
        Changed,
        InGame,
        /// The file is in a parent of the mod that its path, or the source's, lies in. With Intent::mod, such a write
        /// is refused instead.
        InParent,
        /// The file is in a mod that may be a parent of the mod that restored edits were made for.
        InUnknownMod,
        /// The file is open elsewhere, with unsaved edits.
        InEditedFile,
        Exists,
        /// An atlas's image could go into several containers.
        WhichImage,
        /// The file is a compressed copy that the write makes stale.
        StaleCopy,
    };

    Kind kind;
    std::string file;
    /// What one answer applies to: the game, the mod, or else the file.
    std::string subject = file;
    /// The containers that hold such an image.
    std::vector<std::string> candidates;
};

/// The one exception type. what() is the cause alone; outer layers add the file and entry as it passes them.
struct Error : std::runtime_error {
    Error(ErrorKind errorKind, const std::string& cause) : std::runtime_error(cause), kind(errorKind) {}

    ErrorKind kind;
    std::string file;
    std::string entry;
    std::optional<std::uint64_t> offset;
    std::vector<Remedy> remedies;
    /// The questions, all of one kind, that stopped a write.
    std::vector<Question> questions;

    /// Null when the error has no remedy of that kind.
    const Remedy* remedy(Remedy::Kind wanted) const;
};

template <typename... Args>
[[noreturn]] void fail(ErrorKind kind, fmt::format_string<Args...> cause, Args&&... args) {
    throw Error(kind, fmt::vformat(cause, fmt::make_format_args(args...)));
}

/// Throws an error about one file, with its remedies.
[[noreturn]] void failIn(const std::string& file, ErrorKind kind, const std::string& cause,
                         std::vector<Remedy> remedies = {});

/// Throws to stop a write until the questions are answered.
[[noreturn]] void failWith(std::vector<Question> questions, const std::string& cause);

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
