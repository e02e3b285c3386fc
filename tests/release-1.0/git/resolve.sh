atlas=Data/Art/Textures/MT_CommandBar
work=$(mktemp -d)
for suffix in mtd tga; do
  git cat-file blob "HEAD:$atlas.$suffix" > "$work/ours.$suffix"
  git cat-file blob "MERGE_HEAD:$atlas.$suffix" > "$work/theirs.$suffix"
  git cat-file blob "$(git merge-base HEAD MERGE_HEAD):$atlas.$suffix" > "$work/base.$suffix"
done
tessera-cli merge "$work/ours.mtd" "$work/theirs.mtd" --base "$work/base.mtd" -o "$atlas.mtd" --force &&
  git add "$atlas.mtd" "$atlas.tga" && git commit --no-edit
