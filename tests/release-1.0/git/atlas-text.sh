atlas=Data/Art/Textures/MT_CommandBar
image=$(git hash-object "$1")
mtd=$(mktemp)
cp "$atlas.mtd" "$mtd"
if [ "$1" != "$atlas.tga" ]; then
  for commit in HEAD $(git rev-list --all -- "$atlas.tga" "$atlas.mtd"); do
    if [ "$(git rev-parse -q --verify "$commit:$atlas.tga")" = "$image" ]; then
      git cat-file blob "$commit:$atlas.mtd" > "$mtd"
      break
    fi
  done
fi
tessera-cli list "$mtd" --image "$1" --hashes
rm "$mtd"
