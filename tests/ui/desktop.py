"""A private X server on which the real program is worked with xdotool, and watched through screenshots."""
import os
import subprocess
import time

from PIL import ImageGrab
from support import BUILD


def wait_for(condition):
    deadline = time.time() + 30
    while not (result := condition()):
        assert time.time() < deadline
        time.sleep(0.05)
    return result


class Desktop:
    def __init__(self, home):
        server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-noreset"],
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.programs = [server]
        self.display = ":" + server.stdout.readline().strip()
        self.environment = {**os.environ, "DISPLAY": self.display, "QT_QPA_PLATFORM": "xcb",
                            **{f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "CACHE")}}

    def close(self):
        for program in reversed(self.programs):
            program.terminate()
            program.communicate()

    def start(self, program, *arguments, **variables):
        self.programs.append(subprocess.Popen([BUILD / "bin" / program, *arguments], stdout=subprocess.PIPE,
                                              stderr=subprocess.DEVNULL, env={**self.environment, **variables}))
        return self.programs[-1]

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, capture_output=True,
                              text=True).stdout

    def focus(self, title):
        """Waits for a window whose title matches, and gives it the keyboard, as a window manager would."""
        window = wait_for(lambda: self.xdotool("search", "--onlyvisible", "--name", title).split())[0]
        self.xdotool("windowfocus", "--sync", window)
        time.sleep(0.2)

    def keys(self, *keys):
        self.xdotool("key", "--delay", 60, *keys)

    def type(self, text):
        self.xdotool("type", "--delay", 5, text)

    def screen(self):
        return ImageGrab.grab(xdisplay=self.display).convert("RGB")

    def until_still(self):
        def is_still():
            before = self.screen().tobytes()
            time.sleep(0.25)
            return self.screen().tobytes() == before

        wait_for(is_still)

    def find(self, colour, box):
        """The first pixel of that colour in the box, once there is one."""
        def search():
            at = self.screen().crop(box).convert("RGBA").tobytes().find(bytes(colour) + b"\xff")
            return at >= 0 and (box[0] + at // 4 % (box[2] - box[0]), box[1] + at // 4 // (box[2] - box[0]))

        return wait_for(search)
