"""Writing a zip that can be sent while it grows."""

from zipfile import ZIP_DEFLATED, ZipFile


class _Pipe:
    """A file that only keeps what is written to it. As it cannot seek, a zip never goes back."""

    def __init__(self) -> None:
        self.written = bytearray()

    def write(self, data: bytes, /) -> int:
        self.written += data
        return len(data)

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass


class GrowingZip(ZipFile):
    """A zip whose bytes are taken away as they are written.

    Closing it writes its table of contents. After a failure nobody takes that, so no program
    opens the part that was sent as if it were whole.
    """

    def __init__(self) -> None:
        self._pipe = _Pipe()
        super().__init__(self._pipe, "w", ZIP_DEFLATED)

    def take(self) -> bytes:
        """Return what has been written since the last call."""
        taken = bytes(self._pipe.written)
        self._pipe.written.clear()
        return taken
