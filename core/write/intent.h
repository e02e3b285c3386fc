#pragma once

#include "core/io/error.h"
#include "core/store/mod_layers.h"

#include <map>
#include <set>

namespace tessera {

enum class Answer {
    /// Write there, replace it, or rebuild it.
    Yes,
    /// The same, with a warning in the report.
    YesWithWarning,
    /// Replace it, and keep what was there beside it.
    KeepBoth,
    /// Leave that file as it is, and go on with the others.
    No,
};

class Answers {
public:
    Answers() = default;
    /// Each holds for all questions of its kind.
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

/// What the user wants of a write. Left empty, it is at its most careful: all that could do harm is a question.
struct Intent {
    /// Where a save goes. Without one, that is the file's own place, or its place in `mod`.
    std::optional<Location> target;
    Answers answers;
    /// The mod that the user works on. Its game and its parents are refused, and not asked about.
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
