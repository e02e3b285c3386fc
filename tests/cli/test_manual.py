"""Runs the manual's own examples."""
import os
import re
import shutil
import subprocess

from support import CLI, ROOT, SAMPLES, run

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
