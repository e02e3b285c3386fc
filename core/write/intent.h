#pragma once

#include "core/io/error.h"
#include "core/store/mod_layers.h"

#include <map>
#include <set>

namespace tessera {

enum class Answer {
    /// Write there, replace it, or rebuild it.
    Yes,
    /// Like Yes, with a warning in the report.
    YesWithWarning,
    /// Replace the file, and keep the old version beside it.
    KeepBoth,
    /// Leave that file as it is, and go on with the others.
    No,
};

class Answers {
public:
    Answers() = default;
    /// Each answer applies to all questions of its kind.
    Answers(std::initializer_list<std::pair<Question::Kind, Answer>> answers) {
        for (const auto& [kind, answer] : answers)
            give(kind, answer);
    }

    void give(Question::Kind kind, Answer answer) { given_[{kind, ""}] = answer; }
    void give(const std::vector<Question>& questions, Answer answer) {
        for (const Question& question : questions)
            given_[{question.kind, question.subject}] = answer;
    }
    std::optional<Answer> to(const Question& question) const {
        for (const std::string& subject : {question.subject, std::string()})
            if (const auto found = given_.find({question.kind, subject}); found != given_.end())
                return found->second;
        return std::nullopt;
    }

private:
    std::map<std::pair<Question::Kind, std::string>, Answer> given_;
};

/// The user's choices for a write. With the defaults, everything that could do harm raises a question.
struct Intent {
    /// The destination of a save. Without one, it is the file's own location, or its location in `mod`.
    std::optional<Location> target;
    Answers answers;
    /// The mod that the user works on. Writes to its game and parents are refused without a question.
    ModLayersPtr mod;
    /// The answer to WhichImage.
    std::optional<Path> imageContainer;
    bool makesFolders = false;
    /// The files that an export reads, which it never overwrites.
    std::vector<Path> sources;
    /// The real paths of the files that are open elsewhere with unsaved edits.
    std::set<Path> editedElsewhere;
    /// The files of restored edits whose mod is not known.
    std::vector<Path> ofUnknownMod;
};

} // namespace tessera
