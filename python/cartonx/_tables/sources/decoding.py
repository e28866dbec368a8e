"""From the bytes of a text file to UTF-8, a block at a time."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from cartonx._base.errors import InputError
from cartonx._base.messages import first_line, option
from cartonx._tables.sources.limits import MAX_LINE_BYTES, check_unpacked_size

BLOCK_BYTES = 8 * 2**20

_GZIP_MAGIC = b"\x1f\x8b"
_END_OF_FILE = b"\x1a"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_CODE_PAGES = ["gb18030", "cp932", "cp949", "cp950", *(f"cp{page}" for page in range(1250, 1258))]
_SAMPLE_BYTES = 2**16
_ODD_IN_WESTERN = re.compile(rb"[\x82\x83\x86-\x88\x98]|[a-z][\xb3\xb9\xbf][a-z]")
"""Signs that Western text hardly has, where Japanese and Polish code pages have letters."""


class TextFile:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        self.name = str(path)
        self.encoding_is_doubtful = False
        with path.open("rb") as file:
            self._is_packed = file.read(2) == _GZIP_MAGIC
        if self._is_packed:
            packed, unpacked = path.stat().st_size, 0
            for block in self._raw_blocks(BLOCK_BYTES):
                unpacked += len(block)
                check_unpacked_size(self.name, packed, unpacked)
        self.encoding = _evident_encoding(next(self._raw_blocks(1024), b""), encoding)

    def blocks(self, size: int) -> Iterator[bytes]:
        """UTF-8 in blocks of whole lines, each ended by a line feed."""
        rest = b""
        for block in self._utf8_blocks(size):
            if b"\0" in block:
                raise InputError(
                    f"{self.name} holds zero bytes, so it is damaged or not a CSV, xlsx or Parquet file"
                )
            # A carriage return at the very end may be half of a CRLF.
            end = (block.rfind(b"\n") + 1) or (block.rfind(b"\r", 0, -1) + 1)
            if end:
                yield _with_line_feeds(b"".join((rest, memoryview(block)[:end])))
                rest = b""
            rest += block[end:]
            if len(rest) > MAX_LINE_BYTES:
                raise InputError(f"{self.name} has a line of more than {MAX_LINE_BYTES // 2**20} MiB")
        if rest := rest.rstrip(_END_OF_FILE):
            yield _with_line_feeds(rest + b"\n")

    def _raw_blocks(self, size: int) -> Iterator[bytes]:
        try:
            with gzip.open(self.path) if self._is_packed else self.path.open("rb") as file:
                while block := file.read(size):
                    yield block
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{self.name} cannot be read: {first_line(error)}") from None

    def _utf8_blocks(self, size: int) -> Iterator[bytes]:
        decoder = None
        try:
            for block in self._raw_blocks(size):
                if decoder is None and self.encoding in (None, "utf-8") and block.isascii():
                    yield block
                    continue
                self.encoding = self.encoding or self._detect_encoding()
                decoder = decoder or codecs.getincrementaldecoder(self.encoding)()
                yield decoder.decode(block).replace("\ufeff", "").encode()
            if decoder is not None:
                yield decoder.decode(b"", final=True).encode()
        except UnicodeError:
            raise self._undecodable() from None

    def _detect_encoding(self) -> str:
        """Judges by the first lines that are not plain ASCII, wherever in the file they are."""
        block = b""
        blocks = self._raw_blocks(BLOCK_BYTES)
        while block.isascii():
            block = next(blocks)
        lines = re.finditer(rb"(?m)^[^\n\x80-\xff]*+[\x80-\xff].*\n?", block + next(blocks, b"")[:1024])
        sample = bytearray()
        for line in lines:
            sample += line[0]
            if len(sample) > _SAMPLE_BYTES:
                break
        if encoding := _usual_encoding(bytes(sample)):
            return encoding
        self.encoding_is_doubtful = True
        return _guessed_encoding(bytes(sample))

    def _undecodable(self) -> InputError:
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")(errors="replace")
        line = 1
        for block in self._raw_blocks(BLOCK_BYTES):
            try:
                good, bad, _ = decoder.decode(block).partition("\ufffd")
            except UnicodeError:
                break
            line += good.count("\n")
            if bad:
                break
        return InputError(
            f"{self.name}, line {line}: the text is not valid {self.encoding}; if the file is not damaged, "
            f"name its encoding, for example {option('encoding', 'windows-1252')}"
        )


def _with_line_feeds(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def _evident_encoding(start: bytes, given: str | None) -> str | None:
    marked = next((encoding for mark, encoding in _MARKS.items() if start.startswith(mark)), None)
    if marked or given not in (None, "utf-16"):
        return marked or given
    even_zeros, odd_zeros = start[::2].count(0), start[1::2].count(0)
    if given or max(even_zeros, odd_zeros) > len(start) / 8:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _decodes(sample: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample + b"\n" * (len(sample) < _SAMPLE_BYTES))
    except UnicodeError:
        return False
    return True


def _guessed_encoding(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
    return guess.encoding if guess else "latin-1"


def _usual_encoding(sample: bytes) -> str | None:
    """UTF-8, GBK or Windows-1252, if the sample looks like one.

    Statistical detectors need prose; a table may hold only a header's worth of such bytes.
    """
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    sound = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore")) - broken
    if sound > 2 * broken or _decodes(sample, "utf-8"):
        return "utf-8"
    runs = re.findall(rb"[\x80-\xff]+", sample)
    # Accented letters stand alone or in a pair inside a word. Chinese characters take two bytes each.
    accents = len(re.findall(rb"(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])", sample))
    accents += len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff]{2}(?=[A-Za-z])", sample))
    if accents <= len(runs) / 2 and _decodes(sample, "gb18030") and _is_everyday_chinese(sample):
        return "gb18030"
    if accents >= len(runs) / 2 and _decodes(sample, "cp1252") and not _ODD_IN_WESTERN.search(sample):
        return "utf-8" if sound > broken / 4 else "cp1252"
    return None


def _is_everyday_chinese(sample: bytes) -> bool:
    """Other code pages often decode as GBK too, but to rare characters, or for Korean to early ones only."""
    letters = [letter for letter in sample.decode("gb18030", errors="ignore") if not letter.isascii()]
    codes = [letter.encode("gb2312", errors="replace") for letter in letters]
    everyday = [code for code in codes if b"\xa1" <= code < b"\xa4" or b"\xb0" <= code < b"\xd8"]
    may_be_korean = len(set(everyday)) >= 16 and max(everyday) < b"\xc9"
    return len(everyday) >= 0.75 * len(codes) and not may_be_korean
