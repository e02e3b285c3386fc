<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.tessera.Tessera</id>
  <name>Tessera</name>
  <summary>Browse and edit game texture archives</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Tessera opens Petroglyph MTD atlases and MEG archives, Zipper ZBD texture packages, MTX tile archives, Doom 3
      megatextures and NVIDIA NTC texture sets. Browse them at any size, drag images out, edit with undo, and check,
      compare and merge atlases.
    </p>
  </description>
  <launchable type="desktop-id">tessera.desktop</launchable>
  <provides>
    <binary>tessera</binary>
    <binary>tessera-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
