#pragma once

#include "ui/mod/open_mods.h"

namespace tessera::ui {

/// Navigation between a model and its textures.
class ModelLinks : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void(const NodePtr&)>;

    ModelLinks(const Context& context, const OpenMods& mods);

    /// Finds or opens the row of a file that the current row names, or is named by.
    void withRowOf(const Location& file, Then then);
    /// For a texture that models of its mod use: their UV layout over it, and alone.
    std::vector<View> uvViewsOf(const Node& row, const EntryPtr& texture) const;

    static constexpr const char* uvView = "uv-over";

private:
    struct Request {
        Location file;
        NodePtr top;
        Then then;
    };

    void serveRequest();

    const Context& context_;
    const OpenMods& mods_;
    std::optional<Request> request_;
};

} // namespace tessera::ui
