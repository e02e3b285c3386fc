"""Dependencies between the source folders point one way."""
import graphlib
import re

import pytest
from support import ROOT


def includes():
    """For each folder, the other folders that its files include, each with one file that does so."""
    graph = {}
    for path in [path for top in ("core", "ui", "app") for path in (ROOT / top).rglob("*")]:
        if path.suffix in (".cpp", ".h", ".inl"):
            folder = path.parent.relative_to(ROOT).as_posix()
            for other in re.findall(r'^\s*#\s*include "(.+)/[^/]+"', path.read_text(), re.M):
                if other != folder:
                    graph.setdefault(folder, {})[other] = path.name
    assert "core/io" in graph["core/store"] and "core/store" in graph["ui/model"]
    return graph


def edges(source, target):
    return [f"{folder}/{file} includes {other}" for folder, others in includes().items()
            for other, file in others.items() if re.match(source, folder) and re.match(target, other)]


@pytest.mark.parametrize("depth", [2, 3, 4])
def test_no_folders_include_each_other(depth):
    graph = {}
    for folder, others in includes().items():
        top, *below = ("/".join(name.split("/")[:depth]) for name in (folder, *others))
        graph.setdefault(top, set()).update(set(below) - {top})
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" is included by ".join(error.args[1]))


def test_formats_are_unaware_of_one_another():
    for folder in (ROOT / "core/formats").glob("*/"):
        assert edges(f"core/formats/{folder.name}(/|$)", f"core/formats/(?!{folder.name}(/|$))") == []


def test_only_the_format_table_names_a_format():
    assert edges("(?!core/formats)", "core/formats/") == []


def test_the_core_and_the_command_line_know_no_window():
    assert edges("core", "ui|app") + edges("app/cli", "ui") == []
