"""Pictures a view without a GPU: shaded and outlined, with what is hidden of the members showing through."""

import io
from functools import cache

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from loadpath.model.base import Ints
from loadpath.reports.bcf.camera import corners
from loadpath.reports.bcf.views import View

_PAPER, _CONCRETE, _INK = (252, 252, 250), (228, 229, 228), (40, 44, 50)
_SHADES, _EDGE = 100, 12  # the palette has so many shades of concrete, as many of the tint, and the paper
_LIGHT = np.array([-0.45, 0.66, -0.6])  # to the right, up and ahead of the camera
_LABELLED = 8  # members


def snapshot(view: View, colour: str, height: int, oversampling: int) -> bytes:
    tint = ImageColor.getrgb(f"#{colour}")[:3]
    shades, faces = _shading(view)
    ramp = np.linspace(0.35, 1.1, _SHADES)[:, None]
    palette = np.vstack([ramp * _CONCRETE, 1.1 * ramp * tint, _PAPER]).clip(0, 255).astype(np.uint8).tobytes()
    seen = _outlined(view.visible(height * oversampling), shades, faces, oversampling)
    marked = _outlined(view.visible(height * oversampling, marked_only=True), shades, faces, oversampling)
    picture, through = (_in_colour(layer, palette) for layer in (seen, marked))
    hidden = (marked < 2 * _SHADES) & (seen < _SHADES)
    picture.paste(through, mask=Image.fromarray(hidden * np.uint8(225 if view.isolates else 60)))
    _annotate(picture, view, tint)
    file = io.BytesIO()
    picture.reduce(oversampling).save(file, "PNG", compress_level=3)
    return file.getvalue()


def _shading(view: View) -> tuple[Ints, Ints]:
    """Each triangle's place in the palette, and a number that those of one face share. The paper's come last."""
    triangles, marked = view.cutaway.triangles, view.cutaway.marked
    a, b, c = triangles.corners.transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9)
    light = 0.64 + 0.29 * normals @ (_LIGHT @ view.camera.axes) - 0.3 * triangles.is_cut * ~marked
    shades = light.clip(0.05, 0.99) * _SHADES + marked * _SHADES
    # Upright faces are told apart by their shade alone, which keeps round columns smooth.
    faces = triangles.solid * 4 + np.round(normals[:, 2]) + 1
    return np.append(shades, 2 * _SHADES).astype(np.uint8), np.append(faces, -1).astype(np.int32)


def _outlined(seen: Ints, shades: Ints, faces: Ints, line: int) -> Ints:
    face, shade = faces.take(seen), shades.take(seen)
    edge = np.zeros(seen.shape, bool)
    edge[line:] = face[line:] != face[:-line]
    edge[:, line:] |= face[:, line:] != face[:, :-line]
    on_edge = shade[edge]
    shade[edge] = np.where(on_edge // _SHADES == 1, _SHADES + _EDGE, _EDGE)
    return shade


def _in_colour(shades: Ints, palette: bytes) -> Image.Image:
    picture = Image.fromarray(shades)
    picture.putpalette(palette)
    return picture.convert("RGB")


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
