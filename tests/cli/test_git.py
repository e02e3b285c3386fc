"""git-setup and git-resolve, against real git, with Git LFS and without."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import (CLI, ROOT, make_atlas, names, noise, not_under_wine, pixels, read_atlas, refused, run, snapshot,
                     write)

pytestmark = not_under_wine("a Windows program cannot read the output of Linux's git")

ATLAS = "Data/Art/Textures/MT_CommandBar.mtd"
IMAGE = ATLAS.replace(".mtd", ".tga")


def git(*words, code=0):
    done = subprocess.run(["git", *words], capture_output=True, text=True, timeout=120)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout + done.stderr * (code != 0)


class Mod:
    """A repository with an atlas, and what its sprites should be once all edits are merged."""

    def __init__(self, atlas=ATLAS):
        self.atlas, self.seed = atlas, 10
        Path(atlas).parent.mkdir(parents=True, exist_ok=True)
        self.expected = make_atlas(atlas, kept=noise(5, 5, 1), edited=noise(5, 5, 2))
        shutil.rmtree(atlas + ".sprites")
        self.commit()

    def put(self, name, side=5):
        self.seed += 1
        file = write(f"../in/{name}.png", noise(side, side, self.seed))
        self.expected[f"{name.upper()}.TGA"] = pixels(file)
        run("add", self.atlas, file)

    def rename(self, old, new):
        run("rename", self.atlas, old, new)
        self.expected[new] = self.expected.pop(old)

    def commit(self):
        git("add", "--all")
        git("commit", "-qm", "edit")

    def diverge(self, ours=None, theirs=None):
        git("checkout", "-qb", "theirs")
        (theirs or (lambda: self.put("theirs", 9)))()
        self.commit()
        git("checkout", "-q", "main")
        (ours or (lambda: self.put("ours", 8)))()
        self.commit()

    def assert_merged(self):
        assert read_atlas(self.atlas) == self.expected
        assert git("ls-files", "--unmerged") + git("diff", "--name-only") + git("ls-files", "--others") == ""


@pytest.fixture
def repository(here, monkeypatch):
    settings = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1", "GIT_EDITOR": "true", "LC_ALL": "C",
                "GIT_CEILING_DIRECTORIES": str(here.parent),
                **{f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}}
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    git("init", "-qb", "main", "my mod")
    monkeypatch.chdir("my mod")


def use_lfs():
    git("lfs", "install", "--local")
    git("lfs", "track", "*.tga", "*.mtd")


@pytest.fixture(params=["plain", "lfs"])
def mod(repository, request):
    if request.param == "lfs":
        use_lfs()
    made = Mod()
    assert (int(git("cat-file", "-s", f"HEAD:{ATLAS}")) == Path(ATLAS).stat().st_size) == (request.param == "plain")
    return made


def changed(*words):
    return re.findall(r"^([-+])([A-Z]+)\.TGA  \d+x\d+ (at| [0-9a-f]{16})", git(*words), re.M)


def changed_pixels(*words):
    return [sign + name for sign, name, kind in changed(*words) if kind != "at"]


def test_diff_names_the_sprites_in_every_version(mod):
    run("git-setup")
    assert git("status", "--short") == ""
    mod.put("edited")
    assert changed_pixels("diff") == ["-EDITED", "+EDITED"]
    git("add", "--all")
    assert changed_pixels("diff", "--cached") == ["-EDITED", "+EDITED"]
    mod.commit()
    for name in "new", "newer":
        mod.put(name, 20)
        mod.commit()
    assert changed_pixels("log", "-p", "--reverse") == ["+EDITED", "+KEPT", "-EDITED", "+EDITED", "+NEW", "+NEWER"]
    assert changed("show", "HEAD~", "--", ATLAS) == [("+", "NEW", "at")]


def test_diff_reaches_back_to_before_lfs(repository):
    mod = Mod()
    run("git-setup")
    use_lfs()
    mod.put("new", 20)
    mod.commit()
    assert changed_pixels("show") == ["+NEW"]


def test_a_damaged_file_does_not_stop_the_diff(mod):
    run("git-setup")
    write(ATLAS, b"\5\0\0\0 cut off")
    write(IMAGE, b"no picture")
    assert re.findall(r"^\+(\d+) bytes with the CRC", git("diff"), re.M) == ["12", "10"]


@pytest.mark.parametrize("set_up", [True, False])
def test_a_merge_is_resolved(mod, set_up):
    if set_up:
        run("git-setup")
    mod.diverge()
    assert ("git-resolve" in git("merge", "theirs", code=1)) == set_up
    if set_up:
        assert "OURS.TGA" in read_atlas(ATLAS)
    assert "No conflict is left" in run("git-resolve").stderr
    git("commit", "--no-edit")
    Path(IMAGE).unlink()
    git("checkout", "--", IMAGE)
    mod.assert_merged()


@pytest.mark.parametrize("command", [("merge", "theirs"), ("rebase", "theirs"), ("cherry-pick", "theirs")])
def test_a_conflict_in_only_one_file_of_the_pair(mod, command):
    run("git-setup")
    mod.diverge(ours=lambda: mod.rename("KEPT.TGA", "MOVED.TGA"))
    git(*command, code=1)
    assert git("diff", "--name-only", "--diff-filter=U") == ATLAS + "\n"
    run("git-resolve", IMAGE)
    git(command[0], "--continue")
    mod.assert_merged()


def test_a_revert(mod):
    mod.put("mistake", 9)
    mod.commit()
    mod.rename("KEPT.TGA", "MOVED.TGA")
    mod.commit()
    git("revert", "HEAD~", code=1)
    run("git-resolve")
    del mod.expected["MISTAKE.TGA"]
    mod.assert_merged()


def test_a_stash_names_no_commit(mod):
    mod.put("stashed", 9)
    git("stash")
    mod.put("committed", 8)
    mod.commit()
    git("stash", "pop", code=1)
    run("git-resolve")
    mod.assert_merged()


def test_half_a_pair_without_commits_is_refused(repository):
    mod = Mod()
    mod.diverge(ours=lambda: mod.rename("KEPT.TGA", "MOVED.TGA"))
    git("merge", "--squash", "theirs", code=1)
    assert "names no commit" in refused("git-resolve")


@pytest.mark.parametrize("side", ["ours", "theirs"])
def test_one_sprite_changed_twice_waits_for_a_side(mod, side):
    mod.diverge(lambda: mod.put("edited"), lambda: mod.put("edited"))
    git("checkout", "-q", {"ours": "main", "theirs": "theirs"}[side])
    mod.expected = read_atlas(ATLAS)
    git("checkout", "-q", "main")
    git("merge", "theirs", code=1)
    before = snapshot("Data")
    assert run("git-resolve", code=1).stdout == "conflict EDITED.TGA: changed in both\n"
    assert snapshot("Data") == before and git("ls-files", "--unmerged")
    run("git-resolve", "--prefer", side)
    mod.assert_merged()


def test_edits_since_the_conflict_are_kept_unless_forced(repository):
    mod = Mod()
    mod.diverge()
    git("merge", "theirs", code=1)
    run("rename", ATLAS, "KEPT.TGA", "BY_HAND.TGA")
    assert "changed after git stopped; use --force" in refused("git-resolve")
    run("git-resolve", "--force")
    mod.assert_merged()


def test_an_atlas_that_one_side_removed_is_left_to_the_user(repository):
    mod = Mod()
    mod.diverge(theirs=lambda: git("rm", ATLAS, IMAGE))
    git("merge", "theirs", code=1)
    assert "only one side has this file" in refused("git-resolve")


@pytest.mark.parametrize("lfs", [False, True])
def test_an_atlas_that_both_sides_added_keeps_every_name(repository, lfs):
    if lfs:
        use_lfs()
        git("config", "merge.conflictStyle", "diff3")
        git("add", "--all")
    git("commit", "--allow-empty", "-qm", "start")
    git("checkout", "-qb", "theirs")
    mod = Mod()
    git("checkout", "-q", "main")
    Path(ATLAS).parent.mkdir(parents=True)
    mod.expected.update(make_atlas(ATLAS, ours=noise(6, 6)))
    mod.commit()
    git("merge", "theirs", code=1)
    assert "both sides added" in run("git-resolve").stderr
    mod.assert_merged()


def test_several_merge_bases_bring_no_removed_sprite_back(repository):
    mod = Mod()
    mod.diverge()
    git("branch", "first")
    for branch, other in ("main", "theirs"), ("theirs", "first"):
        git("checkout", "-q", branch)
        git("merge", other, code=1)
        run("git-resolve")
        mod.commit()
    mod.put("late", 7)
    mod.commit()
    git("checkout", "-q", "main")
    run("remove", ATLAS, "ours", "theirs")
    del mod.expected["OURS.TGA"], mod.expected["THEIRS.TGA"]
    mod.put("mine", 6)
    mod.commit()
    git("merge", "theirs", code=1)
    run("git-resolve")
    mod.assert_merged()


def test_an_atlas_that_both_sides_moved_keeps_its_base(repository):
    mod = Mod()

    def move_and(edit):
        git("mv", "Data", "Moved")
        mod.commit()
        mod.atlas = ATLAS.replace("Data", "Moved")
        edit()

    def remove():
        run("remove", mod.atlas, "kept")
        del mod.expected["KEPT.TGA"]

    mod.diverge(ours=lambda: move_and(remove), theirs=lambda: move_and(lambda: mod.put("theirs", 90)))
    git("merge", "theirs", code=1)
    run("git-resolve")
    mod.assert_merged()


def test_a_deleted_atlas_is_not_taken_for_the_base_of_a_new_one(repository):
    mod = Mod()

    def start_afresh(seed):
        git("rm", "-r", "Data")
        git("commit", "-qm", f"removal {seed}")
        Path("New").mkdir()
        make_atlas("New/MT_CommandBar.mtd", **{f"s{seed}": noise(40, 40, seed)})

    mod.diverge(ours=lambda: start_afresh(1), theirs=lambda: start_afresh(2))
    git("merge", "theirs", code=1)
    assert "may have been moved" in refused("git-resolve")


def test_a_pick_of_a_merge_against_its_second_parent(repository):
    mod = Mod()
    git("branch", "target")
    mod.diverge()
    git("merge", "theirs", code=1)
    run("git-resolve")
    mod.commit()
    git("checkout", "-q", "target")
    mod.put("target", 7)
    mod.commit()
    git("cherry-pick", "-m", "2", "main", code=1)
    run("git-resolve")
    del mod.expected["THEIRS.TGA"]
    mod.assert_merged()


@pytest.mark.parametrize("hindrance", ["ignored", "sparse"])
def test_an_atlas_that_git_would_not_add_by_itself(repository, hindrance):
    mod = Mod()
    mod.diverge()
    if hindrance == "ignored":
        write(".git/info/exclude", b"Data\n")
    else:
        git("sparse-checkout", "set", "--cone", "Elsewhere")
    git("merge", "theirs", code=1)
    run("git-resolve")
    git("commit", "-qm", "merged")
    git("sparse-checkout", "disable")
    mod.assert_merged()


def test_a_compressed_copy_is_rebuilt_on_request(repository):
    mod = Mod()
    copy = ATLAS.replace(".mtd", "Compressed.dds")

    def edit(name):
        mod.put(name, 2 * len(name))
        run("pack", shutil.copyfile(IMAGE, "../whole.tga"), "-o", copy, "--force")

    mod.diverge(lambda: edit("ours"), lambda: edit("theirs"))
    git("merge", "theirs", code=1)
    run("git-resolve", "--refresh-dds")
    mod.assert_merged()
    assert "stale" not in run("check", ATLAS, "--json").stdout


def test_a_rebuilt_copy_that_was_not_in_conflict_is_staged_too(repository):
    mod = Mod()
    copy = ATLAS.replace(".mtd", "Compressed.dds")

    def edit_with_copy():
        mod.put("theirs")
        run("pack", shutil.copyfile(IMAGE, "../whole.tga"), "-o", copy)

    mod.diverge(lambda: mod.put("ours"), edit_with_copy)
    git("merge", "theirs", code=1)
    assert "Compressed.dds" in run("git-resolve", "--refresh-dds").stderr
    git("diff", "--exit-code")


def test_only_the_named_atlas_is_resolved(repository):
    one, other = Mod(), Mod("Other/a.mtd")
    one.diverge(lambda: (one.put("ours"), other.put("ours")), lambda: (one.put("theirs"), other.put("theirs")))
    git("merge", "theirs", code=1)
    assert "2 other files are still in conflict" in run("git-resolve", "Other").stderr
    assert "THEIRS.TGA" in names(other.atlas) and "THEIRS.TGA" not in names(one.atlas)


def test_awkward_names_from_a_subfolder_of_a_linked_worktree(repository, monkeypatch):
    mod = Mod("Bob's [wip] \u00e9/-MT $x.MTD")
    git("checkout", "-q", "--detach")
    git("worktree", "add", "-q", "../second", "main")
    monkeypatch.chdir("../second")
    image, = set(Path(mod.atlas).parent.iterdir()) - {Path(mod.atlas)}
    run("git-setup", image.parent)
    mod.diverge()
    assert changed_pixels("show") == ["+OURS"]
    git("merge", "theirs", code=1)
    monkeypatch.chdir(image.parent)
    run("git-resolve")
    assert read_atlas(Path(mod.atlas).name, image.name) == mod.expected


def test_setting_up_again_keeps_other_lines_and_repeats_none(repository):
    Mod()
    attributes = write(".git/info/attributes", b"*.xml text")
    assert run("git-setup").stdout == ATLAS + "\n"
    first = attributes.read_text(), git("config", "--list")
    run("git-setup")
    assert (attributes.read_text(), git("config", "--list")) == first and first[0].startswith("*.xml text\n")


def test_refusals(repository, monkeypatch):
    assert "holds no atlas" in refused("git-setup")
    assert "no atlas in conflict" in refused("git-resolve")
    assert "no working tree" in refused("git-setup", "..")
    monkeypatch.setenv("PATH", "")
    assert "cannot run git" in refused("git-setup")


def test_the_scripts_of_release_1_0(repository, monkeypatch):
    monkeypatch.setenv("PATH", f"{CLI.parent}{os.pathsep}{os.environ['PATH']}")
    scripts = ROOT / "tests/release-1.0/git"
    shutil.copy(scripts / "atlas-text.sh", ".")
    subprocess.run(["sh", "-e", scripts / "set-up.sh"], check=True, timeout=120)
    mod = Mod()
    mod.put("edited")
    shown = git("diff")
    mod.commit()
    for text in shown, git("diff", "HEAD~", "HEAD"):
        assert re.findall(r"^([-+])[0-9a-f]{16} +5x5  (\S+)", text, re.M) == [("-", "EDITED.TGA"), ("+", "EDITED.TGA")]
    mod.diverge()
    git("merge", "theirs", code=1)
    subprocess.run(["sh", "-e", scripts / "resolve.sh"], check=True, timeout=120)
    mod.assert_merged()
    assert git("log", "--merges", "--format=tformat:merged") == "merged\n"
