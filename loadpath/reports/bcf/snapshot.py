"""Pictures a view without a GPU: shaded and outlined, with what is hidden of the members showing through."""

import io
from functools import cache

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from loadpath.model.base import Ints
from loadpath.reports.bcf.camera import corners
from loadpath.reports.bcf.views import View
from loadpath.reports.solids import unit

_PAPER, _CONCRETE, _INK = (252, 252, 250), (228, 229, 228), (40, 44, 50)
_SHADES, _EDGE = 100, 12  # the palette has so many shades of concrete, as many of the tint, and the paper
_LIGHT = np.array([-0.45, 0.66, -0.6])  # to the right, up and ahead of the camera
_LABELLED, _RINGED = 8, 200  # members


def snapshot(view: View, colour: str, height: int, oversampling: int) -> bytes:
    tint = ImageColor.getrgb(f"#{colour}")[:3]
    shades, faces = _shading(view)
    ramp = np.linspace(0.35, 1.1, _SHADES)[:, None]
    palette = np.vstack([ramp * _CONCRETE, 1.1 * ramp * tint, _PAPER]).clip(0, 255).astype(np.uint8).tobytes()
    seen = _outlined(view.visible(height * oversampling), shades, faces, oversampling)
    picture, own = _in_colour(seen, palette), view.visible(height * oversampling, marked_only=True)
    if bounds := Image.fromarray(own >= 0).getbbox():  # the members mostly fill a small part of the picture
        left, top, right, bottom = bounds
        left, top = max(left - oversampling, 0), max(top - oversampling, 0)
        part = np.s_[top : bottom + oversampling, left : right + oversampling]
        marked = _outlined(own[part], shades, faces, oversampling)
        hidden = (marked < 2 * _SHADES) & (seen[part] < _SHADES)
        mask = Image.fromarray(hidden * np.uint8(225 if view.isolates else 60))
        picture.paste(_in_colour(marked, palette), (left, top), mask)
    _annotate(picture, view, tint)
    file = io.BytesIO()
    picture.reduce(oversampling).save(file, "PNG", compress_level=3)
    return file.getvalue()


def _shading(view: View) -> tuple[Ints, Ints]:
    """Each triangle's place in the palette, and a number that those of one face share. The paper's come last."""
    triangles, marked = view.cutaway.triangles, view.cutaway.marked
    normals = unit(triangles.normals)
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
    draw, em = ImageDraw.Draw(picture), max(11.0, picture.height / 31)
    images = view.camera.project(corners(view.boxes), *picture.size)[:, :, :2]
    centres, stroke = images.mean(axis=1), max(1, round(em / 14))
    for centre in centres[np.ptp(images, axis=1).max(axis=1) < 0.7 * em][:_RINGED]:
        draw.ellipse((*(centre - 0.6 * em), *(centre + 0.6 * em)), outline=tint, width=stroke)
    if len(view.members) > _LABELLED:
        return
    taken: list[tuple[float, float]] = []
    for member, (x, y) in zip(view.members, centres.tolist(), strict=True):
        label = member.name if len(member.name) <= 24 else f"...{member.name[-21:].rpartition(':')[2]}"
        crowded = any(abs(x - u) < 9 * em and abs(y - v) < 2 * em for u, v in taken)
        if label and label.isascii() and label.isprintable() and not crowded:  # the built-in font has few letters
            taken.append((x, y))
            font, pad = _font(round(em)), em / 3
            at = (min(x + 2 * em, picture.width - font.getlength(label) - em), y - 2 * em)
            left, top, right, bottom = draw.textbbox(at, label, font, anchor="lm")
            draw.line([(x, y), at], fill=_INK, width=stroke)
            draw.rectangle((left - pad, top - pad, right + pad, bottom + pad), fill=_INK)
            draw.text(at, label, _PAPER, font, anchor="lm")


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)
