import subprocess

from support import BUILD, ROOT, noise, run, write
from test_manual import blocks


def call(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_an_outside_program_decodes_an_embedded_tile(here):
    call("cmake", "--install", BUILD, "--prefix", here / "prefix")
    for number in 0, 1:
        write(f"tiles/tile_{number}.png", noise(4, 4, number))
    run("pack", "tiles", "-o", "map.mtx")
    write("user/map.inc", ",".join(map(str, (here / "map.mtx").read_bytes())).encode())
    write("user/CMakeLists.txt", blocks("library.md", "cmake")[0].encode())
    write("user/main.cpp", blocks("library.md", "cpp")[0].encode())
    call("cmake", "-S", "user", "-B", "user/build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={here / 'prefix'}")
    call("cmake", "--build", "user/build")
    assert call("user/build/viewer") == f"tile_00001 is 4x4, and its first red is {noise(4, 4, 1).tobytes()[0]}\n"
    assert [path.name for path in (here / "prefix/include").rglob("*.h")] == ["tessera.h"]
    assert "0 errors" in subprocess.run(["prefix/bin/tessera-cli", "check", "prefix/share/tessera/samples"],
                                        capture_output=True, text=True).stderr


def test_completion():
    def complete(*words):
        script = (f'. {ROOT}/packaging/linux/completion.bash; COMP_WORDS=(x "$@"); COMP_CWORD=$#; '
                  f'_tessera_cli {BUILD}/bin/tessera-cli "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; '
                  'echo ${COMPREPLY[*]}')
        return call("bash", "-c", script, "bash", *words).split()

    assert complete("re") == ["remove", "rename", "repack"]
    assert complete("pack", "--m") == ["--meg-version", "--mtx-layout"]
    assert complete("pack", "--mtx-layout", "v") == ["v1", "v2"]
