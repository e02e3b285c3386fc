echo 'MT_CommandBar.mtd binary diff=mtd' >> .gitattributes
echo 'MT_CommandBar.tga binary diff=atlas' >> .gitattributes
git config diff.mtd.textconv 'tessera-cli list'
git config diff.atlas.textconv 'sh atlas-text.sh'
