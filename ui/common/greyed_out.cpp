#include "ui/common/greyed_out.h"

namespace tessera::ui {

QString whyGreyedOut(Act act) {
    switch (act) {
    case Act::LastSession:
        return Actions::tr("Nothing was open when Tessera last closed.");
    case Act::Reload:
    case Act::ShowInFolder:
    case Act::CopyPath:
        return Actions::tr("Select something that has been saved to disk.");
    case Act::LocateImage:
        return Actions::tr("Select an atlas that has been saved to disk.");
    case Act::Save:
    case Act::SaveAll:
        return Actions::tr("There are no edits to save.");
    case Act::SaveAs:
        return Actions::tr("Select an archive or picture of a format that Tessera writes.");
    case Act::SaveLoose:
        return Actions::tr("Select an archive that lies inside a MEG.");
    case Act::Import:
    case Act::ImportWithOptions:
    case Act::Paste:
        return Actions::tr("Select a folder, or an archive that takes new pictures.");
    case Act::Export:
    case Act::ExportAll:
    case Act::Copy:
        return Actions::tr("Select something that has readable pictures or files.");
    case Act::Undo:
        return Actions::tr("There is nothing to undo here.");
    case Act::Redo:
        return Actions::tr("Nothing was undone here.");
    case Act::EditExternally:
        return Actions::tr("Select a text file, or one picture in a format that Tessera writes.");
    case Act::CopyIntoMod:
        return Actions::tr("Select files that the game or a parent supplies.");
    case Act::Convert:
        return Actions::tr("Select pictures of your own, or a folder or archive that holds some.");
    case Act::EditAlpha:
    case Act::Replace:
        return Actions::tr("Select one picture, in a format that Tessera writes.");
    case Act::Rename:
    case Act::Delete:
        return Actions::tr("Select entries of a format that allows it, or loose pictures of your own. The files of a "
                           "game or parent are never changed.");
    case Act::MoveUp:
    case Act::MoveDown:
        return Actions::tr("Select entries of a format whose order can be changed.");
    case Act::MergedView:
    case Act::CommandBar:
    case Act::ModChain:
        return Actions::tr("Select something in a mod.");
    case Act::ZoomIn:
    case Act::ZoomOut:
    case Act::ActualSize:
    case Act::Fit:
    case Act::GoToPixel:
    case Act::NextView:
    case Act::FinerLevel:
    case Act::CoarserLevel:
    case Act::SelectTool:
    case Act::RegionTool:
    case Act::Repeated:
        return Actions::tr("Show a picture in the viewer.");
    case Act::Play:
    case Act::PreviousFrame:
    case Act::NextFrame:
        return Actions::tr("Show a frame of a C&C Remastered unit in the viewer.");
    case Act::MoveTool:
    case Act::RectangleTool:
        return Actions::tr("Show a whole atlas in the viewer.");
    case Act::MakeIcon:
        return Actions::tr("Select units of a mod, or in Problems, missing icons whose units have models.");
    case Act::UvLayout:
        return Actions::tr("Select a texture that a model of its mod uses.");
    case Act::Repack:
        return Actions::tr("Select an atlas that has sprites and its image.");
    case Act::Check:
        return Actions::tr("Select an archive, a picture or a folder.");
    case Act::Repair:
        return Actions::tr("Select problems that Tessera can mend by itself.");
    case Act::MissingIcons:
        return Actions::tr("Select an atlas, or something in a mod.");
    case Act::CompareFile:
    case Act::CompareFolder:
        return Actions::tr("Select an archive or picture that is open.");
    case Act::CompareHidden:
        return Actions::tr("Select a file or entry in a mod.");
    case Act::CompareSelected:
        return Actions::tr("Select two pictures.");
    case Act::CompareSaved:
        return Actions::tr("Select a picture or an archive that has unsaved edits.");
    case Act::Flip:
        return Actions::tr("Compare two pictures first.");
    case Act::CopyValue:
        return Actions::tr("Point at a pixel in the viewer.");
    case Act::Merge:
        return Actions::tr("Select an atlas or a MEG.");
    default:
        return Actions::tr("Open a file or folder first.");
    }
}

} // namespace tessera::ui
