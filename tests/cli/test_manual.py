"""Runs the manual's own examples."""
import os
import re
import shutil
import subprocess

from support import CLI, ROOT, SAMPLES, make_atlas, noise, pixels, read_atlas, run, write

ENVIRONMENT = {**os.environ, "PATH": f"{CLI.parent}:{os.environ['PATH']}", "GIT_CONFIG_GLOBAL": os.devnull,
               "GIT_EDITOR": "true", **{f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER")
                                        for what in ("NAME", "EMAIL")}}


def blocks(page, language="sh"):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)


def shell(script):
    done = subprocess.run(["sh", "-ec", script], env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == 0, script + done.stdout + done.stderr
    return done.stdout


def test_the_command_line_examples(here):
    shutil.copytree(SAMPLES, here, dirs_exist_ok=True)
    examples = blocks("command-line.md")
    assert len(examples) >= 4
    for example in examples:
        shell(example)


def test_every_option_and_problem_code_is_documented():
    page = (ROOT / "docs/command-line.md").read_text()
    for command in re.findall(r"^  ([a-z]+) ", run("--help").stdout, re.M):
        for option in re.findall(r"--[a-z-]+", run(command, "--help").stdout):
            assert option in page, option
    sources = "".join(path.read_text() for path in (ROOT / "core").rglob("*.cpp"))
    codes = set(re.findall(r'Severity::\w+,\s+"([a-z-]+)",', sources))
    assert len(codes) > 10 and [code for code in codes if f"`{code}`" not in page] == []


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page, link)


def test_the_git_steps(here):
    atlas = "Data/Art/Textures/MT_CommandBar.mtd"
    script, set_up, resolve = blocks("tasks/merge-two-mods.md")
    (here / atlas).parent.mkdir(parents=True)
    expected = make_atlas(atlas, kept=noise(5, 5, 1), edited=noise(5, 5, 2))
    write("atlas-text.sh", script.encode())
    shell(f"git init -q -b main\n{set_up}\ngit add -A; git commit -qm base; git checkout -qb theirs")
    expected["EDITED.TGA"] = pixels(write("in/edited.png", noise(5, 5, 3)))
    run("add", atlas, "in/edited.png")
    for command in "git diff", "git commit -qam edit; git diff HEAD~ HEAD":
        assert re.findall(r"^([-+])[0-9a-f]{16} +5x5  (\S+)", shell(command), re.M) == [
            ("-", "EDITED.TGA"), ("+", "EDITED.TGA")]
    for name, then in ("theirs", "git checkout -q main"), ("ours", "! git merge theirs"):
        expected[f"{name.upper()}.TGA"] = pixels(write(f"in/{name}.png", noise(9, 9, len(name))))
        run("add", atlas, f"in/{name}.png")
        shell(f"git commit -qam {name}; {then}")
    assert "UU" in shell("git status --short")
    shell(resolve)
    assert read_atlas(atlas) == expected
    assert shell("git status --short --untracked-files=no; git log --merges --format=tformat:merged") == "merged\n"
