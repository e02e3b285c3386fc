#pragma once

#include "core/tasks/convert.h"
#include "ui/model/context.h"
#include "ui/model/edit_targets.h"

namespace tessera::ui {

class Actions;

/// Converts the selected pictures where they lie, as one undo step.
class ConvertCommands : public QObject {
    Q_OBJECT

public:
    ConvertCommands(const Context& context, Actions& actions);

private:
    /// The pictures of one archive, or the loose ones of one folder.
    struct Batch {
        EditTarget target;
        std::vector<Convertible> pictures;
    };

    void start();
    void ask(const Nodes& rows, QStringList notes);
    std::vector<Batch> batchesOf(const Nodes& rows, Problems& warnings) const;
    void apply(const std::vector<Batch>& batches, const std::vector<Converted>& results) const;

    const Context& context_;
};

} // namespace tessera::ui
