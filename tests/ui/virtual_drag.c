/* A window from which the named files are dragged as Explorer drags them out of a ZIP: as a list of names, and a stream
 * for each, without any path. */
#define COBJMACROS
#include <shlobj.h>
#include <shlwapi.h>
#include <windows.h>

static int count;
static wchar_t** names;
static FORMATETC formats[2];

static HRESULT WINAPI queryData(IDataObject* self, REFIID id, void** result) {
    *result = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IDataObject) ? self : NULL;
    return *result ? S_OK : E_NOINTERFACE;
}

static HRESULT WINAPI querySource(IDropSource* self, REFIID id, void** result) {
    *result = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IDropSource) ? self : NULL;
    return *result ? S_OK : E_NOINTERFACE;
}

static ULONG WINAPI keep() {
    return 1;
}

static HRESULT WINAPI refuse() {
    return E_NOTIMPL;
}

static HRESULT WINAPI canGet(IDataObject* self, FORMATETC* wanted) {
    for (int i = 0; i < 2; ++i)
        if (wanted->cfFormat == formats[i].cfFormat && (wanted->tymed & formats[i].tymed))
            return S_OK;
    return DV_E_FORMATETC;
}

static HRESULT WINAPI get(IDataObject* self, FORMATETC* wanted, STGMEDIUM* medium) {
    ZeroMemory(medium, sizeof *medium);
    if (canGet(self, wanted) != S_OK)
        return DV_E_FORMATETC;
    if (wanted->cfFormat == formats[1].cfFormat) {
        if (wanted->lindex < 0 || wanted->lindex >= count)
            return DV_E_LINDEX;
        medium->tymed = TYMED_ISTREAM;
        return SHCreateStreamOnFileW(names[wanted->lindex], STGM_READ, &medium->pstm);
    }
    medium->tymed = TYMED_HGLOBAL;
    medium->hGlobal = GlobalAlloc(GHND, sizeof(UINT) + count * sizeof(FILEDESCRIPTORW));
    FILEGROUPDESCRIPTORW* list = GlobalLock(medium->hGlobal);
    list->cItems = count;
    for (int i = 0; i < count; ++i) {
        WIN32_FILE_ATTRIBUTE_DATA facts;
        FILEDESCRIPTORW* file = list->fgd + i;
        GetFileAttributesExW(names[i], GetFileExInfoStandard, &facts);
        file->dwFlags = FD_FILESIZE;
        file->nFileSizeLow = facts.nFileSizeLow;
        lstrcpyW(file->cFileName, names[i]);
    }
    GlobalUnlock(medium->hGlobal);
    return S_OK;
}

static HRESULT WINAPI listFormats(IDataObject* self, DWORD direction, IEnumFORMATETC** result) {
    return SHCreateStdEnumFmtEtc(2, formats, result);
}

static HRESULT WINAPI goOn(IDropSource* self, BOOL escape, DWORD keys) {
    return keys & MK_LBUTTON ? S_OK : DRAGDROP_S_DROP;
}

static HRESULT WINAPI feedback(IDropSource* self, DWORD effect) {
    return DRAGDROP_S_USEDEFAULTCURSORS;
}

int wmain(int argc, wchar_t** argv) {
    count = argc - 1;
    names = argv + 1;
    OleInitialize(NULL);
    formats[0] = (FORMATETC){RegisterClipboardFormatW(L"FileGroupDescriptorW"), NULL, DVASPECT_CONTENT, -1, TYMED_HGLOBAL};
    formats[1] = (FORMATETC){RegisterClipboardFormatW(L"FileContents"), NULL, DVASPECT_CONTENT, -1, TYMED_ISTREAM};
    IDataObjectVtbl dataCalls = {queryData, keep, keep, get, refuse, canGet, refuse, refuse, listFormats, refuse, refuse, refuse};
    IDropSourceVtbl sourceCalls = {querySource, keep, keep, goOn, feedback};
    IDataObject data = {&dataCalls};
    IDropSource source = {&sourceCalls};
    CreateWindowW(L"BUTTON", L"virtual-drag", WS_POPUP | WS_VISIBLE, 1600, 100, 200, 200, NULL, NULL, NULL, NULL);
    MSG message;
    while (GetMessageW(&message, NULL, 0, 0) && message.message != WM_LBUTTONDOWN)
        DispatchMessageW(&message);
    DWORD effect = 0;
    return DoDragDrop(&data, &source, DROPEFFECT_COPY, &effect) != DRAGDROP_S_DROP;
}
