#include "core/io/error.h"

#include "core/io/text.h"

namespace tessera {

const Remedy* Error::remedy(Remedy::Kind wanted) const {
    for (const Remedy& each : remedies)
        if (each.kind == wanted)
            return &each;
    return nullptr;
}

void failIn(const std::string& file, ErrorKind kind, const std::string& cause, std::vector<Remedy> remedies) {
    Error error(kind, cause);
    error.file = file;
    error.remedies = std::move(remedies);
    throw std::move(error);
}

void failWith(std::vector<Question> questions, const std::string& cause) {
    const Question::Kind kind = questions.front().kind;
    Error error(kind == Question::Kind::Changed  ? ErrorKind::ChangedOnDisk
                : kind == Question::Kind::Exists ? ErrorKind::Exists
                                                 : ErrorKind::Refused,
                cause);
    error.file = questions.front().file;
    error.questions = std::move(questions);
    throw std::move(error);
}

Error currentError() {
    try {
        throw;
    } catch (const Error& error) {
        return error;
    } catch (const std::bad_alloc&) {
        return {ErrorKind::OverLimit, "there is not enough memory"};
    } catch (const std::filesystem::filesystem_error& failure) {
        Error error(ErrorKind::Io, failure.code().message());
        error.file = toUtf8(failure.path1());
        return error;
    } catch (const std::exception& failure) {
        return {ErrorKind::Io, failure.what()};
    }
}

std::string describe(const Error& error) {
    std::string words;
    for (const std::string& part : {error.file, error.entry})
        if (!part.empty())
            words += part + ": ";
    words += error.what();
    if (error.offset)
        words += fmt::format(" (at byte {})", *error.offset);
    return words;
}

} // namespace tessera
