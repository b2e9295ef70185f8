"""Runs a Game Boy ROM in PyBoy, writes its screen as a PNG, and prints it with a digit for each pixel's shade."""

import struct
import sys
import zlib
from pathlib import Path

from pyboy import PyBoy  # type: ignore[import-untyped,import-not-found,unused-ignore]

WIDTH, HEIGHT = 160, 144
GREYS = (0xFFFFFF, 0xAAAAAA, 0x555555, 0x000000)
GREENS = bytes.fromhex("e0f8d0 88c070 346856 081820")


def screen(rom: str) -> list[list[int]]:
    """The shade of each pixel, five seconds after power-on."""
    console = PyBoy(rom, window="null", sound_emulated=False, color_palette=GREYS, cgb=False)
    console.tick(300)
    rows = [[3 - int(pixel[0]) // 0x55 for pixel in row] for row in console.screen.ndarray]
    console.stop(save=False)
    return rows


def png(rows: list[list[int]]) -> bytes:
    """Two bits a pixel, and not compressed, so that every version of zlib gives the same file."""

    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    pixels = b"".join(int("".join(map(str, row)), 4).to_bytes(1 + WIDTH // 4, "big") for row in rows)
    header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, 2, 3, 0, 0, 0)
    chunks = (b"IHDR", header), (b"PLTE", GREENS), (b"IDAT", zlib.compress(pixels, 0)), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*each) for each in chunks)


if __name__ == "__main__":
    shades = screen(sys.argv[1])
    Path(sys.argv[2]).write_bytes(png(shades))
    print("\n".join("".join(map(str, row)) for row in shades))
