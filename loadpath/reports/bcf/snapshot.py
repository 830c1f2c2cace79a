"""Pictures a view without a GPU: shaded and outlined, with what is hidden of the members showing through."""

import io
from functools import cache

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from loadpath.model.base import Floats, Ints
from loadpath.reports.bcf.camera import corners
from loadpath.reports.bcf.views import View

_PAPER, _CONCRETE, _CUT, _INK = (252, 252, 250), (228, 228, 224), (150, 153, 158), (40, 44, 50)
_LIGHT = np.array([-0.45, 0.66, -0.6])  # to the right, up and ahead of the camera
_LABELLED = 8  # members


def snapshot(view: View, colour: str, height: int, oversampling: int) -> bytes:
    tint = ImageColor.getrgb(f"#{colour}")[:3]
    colours, faces = _shading(view, np.array(tint))
    seen = view.visible(height * oversampling)
    picture = _painted(seen, colours, faces, oversampling)
    marked = view.visible(height * oversampling, marked_only=True)
    hidden = (marked >= 0) & (seen < view.cutaway.first_marked)
    if hidden.any():
        opacity = Image.fromarray(hidden.astype(np.uint8) * (215 if view.isolates else 80))
        picture.paste(_painted(marked, colours, faces, oversampling), mask=opacity)
    _annotate(picture, view, tint)
    file = io.BytesIO()
    picture.reduce(oversampling).save(file, "PNG", compress_level=3)
    return file.getvalue()


def _shading(view: View, tint: Ints) -> tuple[Floats, Ints]:
    """Each triangle's colour, and a number that the triangles of one face share. The last row is the paper's."""
    cutaway = view.cutaway
    a, b, c = cutaway.triangles.transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9)
    marked = np.arange(len(a)) >= cutaway.first_marked
    light = 0.8 + 0.22 * normals @ (_LIGHT @ view.camera.axes)
    colours = np.where(marked[:, None], tint * 1.1, _CONCRETE) * light[:, None]
    # The inside of a solid is seen only where it is cut open, and painted flat it reads as the cut face.
    inside = (normals * (a - view.camera.position)).sum(axis=1) > 0
    colours[inside] = np.where(marked[inside, None], tint * 0.7, _CUT)
    facing_axis = np.where(inside, 0, _side(normals))
    faces = (cutaway.solid * 2 + marked) * 8 + facing_axis
    return np.vstack([colours.clip(0, 255), _PAPER]), np.append(faces, -1)


def _side(normals: Floats) -> Ints:
    """1 to 3: down, upright or up. Upright faces are told apart by their shade, which keeps round columns smooth."""
    return np.asarray(2 + np.round(normals[:, 2]), np.int64)


def _painted(seen: Ints, colours: Floats, faces: Ints, line: int) -> Image.Image:
    face = faces.astype(np.int32)[seen]
    edge = np.zeros(seen.shape, bool)
    edge[line:] = face[line:] != face[:-line]
    edge[:, line:] |= face[:, line:] != face[:, :-line]
    palette = np.full((2, len(colours), 4), 255, np.uint8)
    palette[:, :, :3] = colours, colours * 0.55
    plain, dark = palette.view(np.uint32)[:, :, 0]
    pixels = plain[seen]
    pixels[edge] = dark[seen[edge]]
    return Image.frombytes("RGB", seen.shape[::-1], pixels.tobytes(), "raw", "RGBX")


def _annotate(picture: Image.Image, view: View, tint: tuple[int, ...]) -> None:
    """Rings what is too small to see, and names the members where they are few."""
    draw, unit = ImageDraw.Draw(picture), picture.height / 100
    taken: list[tuple[float, float]] = []
    for member, box in zip(view.members[:500], view.boxes, strict=False):
        image = view.camera.project(corners(box), *picture.size)[:, :2]
        x, y = image.mean(axis=0)
        if np.ptp(image, axis=0).max() < 3 * unit:
            draw.ellipse(
                (x - 2 * unit, y - 2 * unit, x + 2 * unit, y + 2 * unit), outline=tint, width=max(1, round(unit / 3))
            )
        label = member.name if len(member.name) <= 24 else f"...{member.name[-21:]}"
        crowded = any(abs(x - u) < 30 * unit and abs(y - v) < 6 * unit for u, v in taken)
        if len(view.members) <= _LABELLED and label.isascii() and label.isprintable() and label and not crowded:
            taken.append((x, y))
            at, font = (x + 7 * unit, y - 7 * unit), _font(round(3.2 * unit))
            left, top, right, bottom = draw.textbbox(at, label, font, anchor="lm")
            draw.line([(x, y), at], fill=_INK, width=max(1, round(unit / 5)))
            draw.rounded_rectangle((left - unit, top - unit, right + unit, bottom + unit), unit / 2, fill=_INK)
            draw.text(at, label, _PAPER, font, anchor="lm")


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)
