"""Runs the manual's own examples."""
import json
import os
import re
import shutil
import subprocess

from support import CLI, ROOT, SAMPLES, not_under_wine, run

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


def test_the_example_for_a_unit(here):
    shutil.copytree(SAMPLES, here, dirs_exist_ok=True)
    shell(blocks("tasks/repaint-a-unit.md")[0])
    assert (here / "Rover.zip").read_bytes() == (SAMPLES / "Rover.zip").read_bytes()


def test_every_command_and_option_is_documented():
    pages = [(ROOT / "docs/command-line.md").read_text(),
             re.sub(r"\\f.|\\", "", (ROOT / "packaging/linux/tessera-cli.1").read_text())]
    commands = re.findall(r"^  ([a-z][a-z-]*) ", run("--help").stdout, re.M)
    assert {"info", "uses"} <= set(commands)
    assert [command for command in commands if f"tessera-cli {command} " not in pages[0]] == []
    assert [command for command in commands if not re.search(rf"^\.TP\n{command}\b", pages[1], re.M)] == []
    helps = "".join(run(*command, "--help").stdout for command in [[], *zip(commands)])
    words = set(re.findall(r"--[a-z-]+", helps) + ",".join(re.findall(r"\{(.*?)\}", helps)).split(","))
    for page in pages:
        assert words - set(re.findall(r"[\w-]+", page)) == set()


def quoted_in_the_reference():
    return set(re.findall(r"`([\w-]+)`", (ROOT / "docs/command-line.md").read_text()))


def test_every_problem_code_is_documented():
    sources = "".join(path.read_text() for path in (ROOT / "core").rglob("*.cpp"))
    codes = set(re.findall(r'Severity::\w+,\s+"([a-z-]+)",', sources))
    assert len(codes) > 10 and codes - quoted_in_the_reference() == set()


def test_every_json_key_is_documented(here):
    shutil.copytree(SAMPLES, here, dirs_exist_ok=True)
    run("rename", shutil.copy("Textures.zbd", "b.zbd"), "brick_red", "brick")
    mod, keys = "Game/Mods/Frontier_Plus", set()
    commands = [(0, command, path.name) for path in SAMPLES.glob("*.*") for command in ("info", "list")]
    for code, *command in [*commands, (0, "list", "Game", "--hashes"), (1, "diff", "Textures.zbd", "b.zbd"),
                           (1, "check", mod), (0, "which", mod, "hull"), (0, "uses", mod),
                           (0, "uses", mod, "--unreferenced"), (0, "preview", mod)]:
        json.loads(run(*command, "--json", code=code).stdout, object_hook=keys.update)
    assert {"notes", "to", "supplier"} <= keys and keys - quoted_in_the_reference() == set()


def anchors_of(page):
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)]


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / link if link else page
            assert target.exists() and (not anchor or anchor in anchors_of(target)), (page, link, anchor)


@not_under_wine("that build has no window")
def test_links_lead_somewhere_in_the_installed_manual():
    pages = list((SAMPLES.parent / "manual").rglob("*.html"))
    assert len(pages) == 2 + len(list((ROOT / "docs").rglob("*.md")))
    for page in pages:
        for link, anchor in re.findall(r'(?:href|src)="([^"#]*)#?([^"]*)"', page.read_text()):
            target = page.parent / link if link else page
            assert target.exists() and (not anchor or f'id="{anchor}"' in target.read_text()), (page, link, anchor)
