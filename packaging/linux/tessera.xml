<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-petroglyph-mtd">
    <comment>Petroglyph MTD atlas</comment>
    <glob pattern="*.mtd"/>
  </mime-type>
  <mime-type type="application/x-petroglyph-meg">
    <comment>Petroglyph MEG archive</comment>
    <glob pattern="*.meg"/>
  </mime-type>
  <mime-type type="application/x-zipper-zbd">
    <comment>Zipper ZBD package</comment>
    <glob pattern="*.zbd"/>
  </mime-type>
  <mime-type type="application/x-v64tng-mtx">
    <comment>v64tng MTX tile archive</comment>
    <magic><match type="string" offset="0" value="MTX1"/></magic>
    <glob pattern="*.mtx" weight="40"/>
  </mime-type>
  <mime-type type="image/x-doom3-megatexture">
    <comment>Doom 3 megatexture</comment>
    <glob pattern="*.mega"/>
  </mime-type>
  <mime-type type="application/x-doom3-pk4">
    <comment>Doom 3 archive</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.pk4"/>
  </mime-type>
  <mime-type type="image/x-nvidia-ntc">
    <comment>NVIDIA NTC texture set</comment>
    <magic><match type="string" offset="0" value="NTEX\000\001\000\000"/></magic>
    <glob pattern="*.ntc"/>
  </mime-type>
</mime-info>
