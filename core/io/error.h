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
        /// It lies in a mod that the file's own mod builds on.
        InParent,
        /// It lies in a mod that may be the parent of the one that restored edits were made for.
        InUnknownMod,
        /// It is open elsewhere, with unsaved edits.
        InEditedFile,
        Exists,
        /// An atlas's image could go into several containers.
        WhichImage,
        /// It is a compressed copy that the write outdates.
        StaleCopy,
    };

    Kind kind;
    std::string file;
    /// What one answer holds for: the game, the mod, or else the file.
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
    /// Those of one kind that stopped a write.
    std::vector<Question> questions;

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

/// Stops a write until they are answered.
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
