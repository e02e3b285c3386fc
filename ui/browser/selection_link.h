#pragma once

#include "ui/browser/node_models.h"
#include "ui/model/selection.h"

class QAbstractItemView;

namespace tessera::ui {

/// Keeps an item view's selection and the shared one equal.
class SelectionLink : public QObject {
public:
    /// The view's changes are announced with `source`.
    SelectionLink(QAbstractItemView& view, const NodeModel& model, Selection& selection, const QObject* source);

    /// Makes the view show the shared selection.
    void showInView(bool scrollToCurrent);

private:
    void takeFromView();

    QAbstractItemView& view_;
    const NodeModel& model_;
    Selection& selection_;
    const QObject* source_;
    bool isShowing_ = false;
};

} // namespace tessera::ui
