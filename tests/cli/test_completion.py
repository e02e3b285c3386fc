import subprocess

import pytest
from support import CLI, ROOT, not_under_wine


@not_under_wine("completion is for bash on Linux")
@pytest.mark.parametrize("words, expected", [
    (["re"], ["remove", "rename", "repack", "render"]),
    (["pack", "--m"], ["--mask-alpha", "--meg-version", "--mips", "--mtx-layout"]),
    (["list", "--j"], ["--json", "--jobs"]),
    (["pack", "--mtx-layout", "v"], ["v1", "v2"]),
    (["pack", "--dds-quality", ""], ["best", "fast"]),
    (["add", "--resize", ""], ["keep"]),
    (["list", ""], []),
])
def test_completion(words, expected):
    script = (f'. {ROOT}/packaging/linux/completion.bash; COMP_WORDS=(x "$@"); COMP_CWORD=$#; '
              f'_tessera_cli {CLI} "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo ${{COMPREPLY[*]}}')
    assert subprocess.check_output(["bash", "-c", script, "bash", *words], text=True).split() == expected
