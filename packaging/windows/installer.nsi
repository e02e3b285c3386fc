; Installs Tessera for one user, without administrator rights. make-installer defines VERSION, FOLDER, REMOVALS and
; INSTALLER. Settings and drafts lie elsewhere, and are never touched.
; For scripts: /S installs silently, /ASSOCIATE takes the file types, and a last /D=FOLDER chooses the place.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include MUI2.nsh
!include FileFunc.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Tessera"
!define CLASSES "Software\Classes"
!define FILE_TYPE "Tessera.Archive"

Name "Tessera"
Caption "Tessera ${VERSION} Setup"
BrandingText " "
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\Tessera"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Tessera"
VIAddVersionKey FileDescription "Tessera Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "${FOLDER}/icons/tessera.ico"
!define MUI_UNICON "${FOLDER}/icons/tessera.ico"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_COMPONENTSPAGE_TEXT_TOP "Double-click can open .mtd, .meg, .zbd, .mtx, .mega, .ntc and .pk4 files."
!define MUI_FINISHPAGE_RUN "$INSTDIR\tessera.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Tessera will be removed. Your settings, drafts and own files stay."
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; .zip is left to the program that has it.
!macro ForEachSuffix action
  !insertmacro ${action} .mtd
  !insertmacro ${action} .meg
  !insertmacro ${action} .zbd
  !insertmacro ${action} .mtx
  !insertmacro ${action} .mega
  !insertmacro ${action} .ntc
  !insertmacro ${action} .pk4
!macroend

; Remembers the type that the suffix had, so that the uninstaller can give it back.
!macro Associate suffix
  ReadRegStr $0 HKCU "${CLASSES}\${suffix}" ""
  ${If} $0 != "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "Previous${suffix}" $0
  ${EndIf}
  WriteRegStr HKCU "${CLASSES}\${suffix}" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${suffix}\OpenWithProgids" "${FILE_TYPE}" ""
!macroend

!macro Dissociate suffix
  ReadRegStr $0 HKCU "${CLASSES}\${suffix}" ""
  ReadRegStr $1 HKCU "${CLASSES}\${FILE_TYPE}" "Previous${suffix}"
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegValue HKCU "${CLASSES}\${suffix}" ""
    ${If} $1 != ""
      WriteRegStr HKCU "${CLASSES}\${suffix}" "" $1
    ${EndIf}
  ${EndIf}
  DeleteRegValue HKCU "${CLASSES}\${suffix}\OpenWithProgids" "${FILE_TYPE}"
  DeleteRegKey /ifempty HKCU "${CLASSES}\${suffix}\OpenWithProgids"
  DeleteRegKey /ifempty HKCU "${CLASSES}\${suffix}"
!macroend

; A running program cannot be opened for writing. It may hold unsaved edits, so the user has to close it.
!macro RequireProgramClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} 'MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Please close Tessera first." /SD IDCANCEL IDRETRY'
      Abort "Tessera is still running."
    ${EndIf}
  ${Loop}
!macroend

!macro RequireClosed folder
  !insertmacro RequireProgramClosed "${folder}\tessera.exe"
  !insertmacro RequireProgramClosed "${folder}\tessera-cli.exe"
!macroend

!macro AnnounceAssociations
  !define /redef SHCNE_ASSOCCHANGED 0x08000000
  System::Call "shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)"
!macroend

Section "Tessera, with its manual and samples"
  SectionIn RO
  !insertmacro RequireClosed $INSTDIR
  ; Before the earlier version goes, the new one must be sure of its place.
  CreateDirectory $INSTDIR
  ClearErrors
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "Tessera cannot write to $INSTDIR. Choose a folder of your own." /SD IDOK
    Abort "Nothing was changed."
  ${EndIf}
  Delete $0

  ; An earlier version removes its own files.
  ReadRegStr $2 HKCU "${UNINSTALL_KEY}" InstallLocation
  ${If} $2 != ""
  ${AndIf} ${FileExists} "$2\uninstall.exe"
    !insertmacro RequireClosed $2
    ExecWait '"$2\uninstall.exe" /S _?=$2' $0
    ${If} $0 != 0
      Abort "The earlier version could not be removed."
    ${EndIf}
    Delete "$2\uninstall.exe"
    RMDir $2
  ${EndIf}

  SetOutPath $INSTDIR
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Tessera.lnk" "$INSTDIR\tessera.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Tessera"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\tessera.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section /o "Open game archives by double-click" Associations
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "Game archive"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\tessera.exe,0"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\tessera.exe" "%1"'
  !insertmacro ForEachSuffix Associate
  !insertmacro AnnounceAssociations
SectionEnd

; An upgrade keeps the earlier choice.
Function .onInit
  ReadRegStr $1 HKCU "${CLASSES}\${FILE_TYPE}" ""
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 /ASSOCIATE $2
  ${IfNot} ${Errors}
  ${OrIf} $1 != ""
    SectionSetFlags ${Associations} ${SF_SELECTED}
  ${EndIf}
FunctionEnd

Section Uninstall
  !insertmacro RequireClosed $INSTDIR
  !insertmacro ForEachSuffix Dissociate
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  !insertmacro AnnounceAssociations
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  Delete "$SMPROGRAMS\Tessera.lnk"
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
SectionEnd
