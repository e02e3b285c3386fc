import subprocess

from support import BUILD, noise, not_under_wine, run, write
from test_manual import blocks


def call(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@not_under_wine("it builds a Linux program against the installed library")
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
    # The sample mod lacks two icons on purpose, and its submod three.
    assert " 5 errors" in subprocess.run(["prefix/bin/tessera-cli", "check", "prefix/share/tessera/samples"],
                                         capture_output=True, text=True).stderr
