#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/game/verdicts/judge.h"

#include <algorithm>
#include <cstdio>

namespace tessera::cli {
namespace {

void appendJsonString(std::string& json, const std::string& text) {
    const char* end = text.c_str();
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
        ++end;
    if (end == text.c_str() + text.size())
        json.append(1, '"').append(text) += '"';
    else
        json += jsonText(text);
}

/// A mod has thousands of uses, and a tree of them would take longer to build than its XML takes to read.
void printUsesAsJson(const std::vector<const game::Use*>& uses, const game::Judge& judge, const game::Chain& chain) {
    std::string json = "{\n  \"uses\": [";
    for (const game::Use* use : uses) {
        appendJsonString(json += use == uses.front() ? "\n    {\"name\": " : ",\n    {\"name\": ", use->name);
        appendJsonString(json += ", \"file\": ", use->file);
        json.append(", \"line\": ").append(std::to_string(use->line));
        appendJsonString(json += ", \"tag\": ", use->tag);
        json.append(", \"verdict\": \"").append(game::verdictName(judge.verdictOn(*use))) += '"';
        appendJsonString(json += ", \"object\": ", use->object);
        appendJsonString(json += ", \"layer\": ", chain.layers[use->layer].name);
        json += '}';
        if (json.size() > 1 << 16) {
            std::fputs(json.c_str(), stdout);
            json.clear();
        }
    }
    std::fputs(json.append("\n  ]\n}\n").c_str(), stdout);
}

bool isAskedFor(const std::string& name, const std::vector<std::string>& globs) {
    return globs.empty() || std::ranges::any_of(globs, [&](const std::string& glob) {
               return globMatches(glob, name) || globMatches(glob, withoutSuffix(name));
           });
}

void printUnreferenced(game::Unreferenced found, const Arguments& arguments) {
    for (std::vector<std::string>* names : {&found.names, &found.undecided, &found.textures})
        std::erase_if(*names, [&](const std::string& name) { return !isAskedFor(name, arguments.items); });
    if (arguments.json && !found.textures.empty())
        found.warnings.insert(found.warnings.end(), found.textureWarnings.begin(), found.textureWarnings.end());
    else if (!found.textures.empty())
        note(fmt::format("Nothing names {} either; --json lists them.",
                         counted(found.textures.size(), "texture", "textures")));
    for (const std::string& warning : found.warnings)
        note(warning);
    if (arguments.json)
        return printJson({{"unreferenced", found.names},
                          {"undecided", found.undecided},
                          {"textures", found.textures},
                          {"cautions", found.warnings}});
    for (const std::string& name : found.names)
        print(name);
    for (const std::string& name : found.undecided)
        print(name + " (undecided)");
}

} // namespace

game::ChainHints Arguments::chainHints() const {
    game::ChainHints hints{.variant = modVariant};
    if (!game.empty())
        hints.game = toPath(game);
    if (!parents.empty())
        hints.parents.emplace();
    for (const std::string& parent : parents)
        hints.parents->push_back(toPath(parent));
    return hints;
}

game::InstallPtr Arguments::openInstall(const Progress& progress) const {
    auto install = std::make_shared<game::Install>(game::findChain(toPath(file), chainHints()), progress);
    for (const Problem& problem : install->problems())
        if (problem.code == "bad-modinfo" && problem.severity == Severity::Error)
            failIn(problem.file, ErrorKind::Refused, problem.message);
    for (const std::string& line : install->chain().explanation)
        note(line);
    warnOfEachInItsFile(install->problems());
    return install;
}

ExitCode which(const Arguments& arguments, Progress& progress) {
    const game::InstallPtr install = arguments.openInstall(progress);
    const std::string& path = arguments.items.front();
    game::Hits hits = install->find(path);
    if (hits.empty() && (codecOfSuffix(path) || suffixOf(path).empty()))
        hits = install->findTexture(path);
    Json found = Json::array();
    for (const game::Hit& hit : hits) {
        found.push_back({{"path", hit.location.text()}, {"layer", hit.layerName}});
        if (!arguments.json)
            print(fmt::format("{} ({}{})", hit.location.text(), hit.layerName, &hit == &hits[0] ? "" : ", hidden"));
    }
    if (arguments.json)
        printJson({{"found", found}});
    if (hits.empty())
        report(
            Error(ErrorKind::Io, path + " was not found" +
                                     (install->chain().isComplete() ? "" : ", but the game or a parent may have it")));
    return hits.empty() ? Failure : Success;
}

ExitCode uses(const Arguments& arguments, Progress& progress) {
    const game::Uses all(arguments.openInstall(progress), progress);
    const game::Judge judge(all);
    warnOfEachInItsFile(all.problems());
    warnOfEachInItsFile(judge.atlasProblems());
    if (arguments.unreferenced) {
        printUnreferenced(judge.unreferenced(), arguments);
        return Success;
    }
    std::vector<const game::Use*> shown;
    for (const game::Use& use : all.all())
        if (!use.isOptional && isAskedFor(use.name, arguments.items))
            shown.push_back(&use);
    if (arguments.json) {
        printUsesAsJson(shown, judge, all.install().chain());
        return Success;
    }
    for (const game::Use* use : shown)
        print(fmt::format("{}{}: {} ({}{}{}) [{}]", use->path, use->line != 0 ? fmt::format(":{}", use->line) : "",
                          use->name, use->tag, use->object.empty() ? "" : " of ", use->object,
                          game::verdictName(judge.verdictOn(*use))));
    return Success;
}

} // namespace tessera::cli
