"""Posing art that moves: parts from assets/art and limbs between joints are put together as SVG, then rendered."""

import io
import math
from dataclasses import dataclass
from functools import cache

import pygame
from pygame import Vector2

import assets
from game.engine import art, theme

TINT = art.TINT.decode()


@dataclass(frozen=True)
class Sprite:
    """An image without its empty margins, and where its corner lies in the picture it was cut from."""

    image: pygame.Surface
    corner: tuple[int, int]

    def draw(self, surface: pygame.Surface, left: float, top: float) -> None:
        surface.blit(self.image, (round(left) + self.corner[0], round(top) + self.corner[1]))


@cache
def part(name: str) -> str:
    """What is inside `assets/art/<name>.svg`, in that file's units."""
    source = (assets.FOLDER / "art" / f"{name}.svg").read_text(encoding="utf-8")
    return source[source.index(">") + 1 : source.rindex("</svg>")]


def group(transform: str, *shapes: str) -> str:
    return f'<g transform="{transform}">{"".join(shapes)}</g>'


def point(at: Vector2) -> str:
    return f"{at.x:.2f} {at.y:.2f}"


def line(path: str, colour: str, width: float, opacity: float = 1.0) -> str:
    style = f'stroke="{colour}" stroke-width="{width:.2f}" opacity="{opacity:.3f}"'
    return f'<path d="{path}" fill="none" stroke-linecap="round" stroke-linejoin="round" {style}/>'


def shape(path: str, colour: str, opacity: float = 1.0) -> str:
    return f'<path d="{path}" fill="{colour}" opacity="{opacity:.3f}"/>'


def limb(start: Vector2, end: Vector2, start_radius: float, end_radius: float, *, open_start: bool = False) -> str:
    """The path round a tapering limb with round ends, or with its start cut off square."""
    along = Vector2(1, 0).rotate_rad(math.atan2(end.y - start.y, end.x - start.x))
    side = along.rotate(-90)
    path = f"M{point(start + side * start_radius)}L{point(end + side * end_radius)}" + _cap(end, along, end_radius)
    path += f"L{point(start - side * start_radius)}"
    return path + ("" if open_start else _cap(start, -along, start_radius)) + "z"


def _cap(centre: Vector2, outward: Vector2, radius: float) -> str:
    arc = f"A{radius:.2f} {radius:.2f} 0 0 1 "
    return arc + point(centre + outward * radius) + arc + point(centre + outward.rotate(90) * radius)


def render(shapes: str, size: tuple[int, int]) -> pygame.Surface:
    """`shapes`, whose units are pixels."""
    source = f'<svg width="{size[0]}" height="{size[1]}">{shapes}</svg>'
    return pygame.image.load_sized_svg(io.BytesIO(source.encode()), size).convert_alpha()


def sprite(shapes: str, size: tuple[int, int]) -> Sprite:
    image = render(shapes, size)
    used = image.get_bounding_rect()
    return Sprite(image.subsurface(used).copy(), used.topleft)


def tinted(shapes: str, colour: theme.Colour) -> str:
    return shapes.replace(TINT, "#{:02x}{:02x}{:02x}".format(*colour))


def placed(name: str, left: float, top: float, scale: float = 1.0, tint: theme.Colour = theme.ACCENT) -> str:
    """A file's shapes with their origin at (`left`, `top`)."""
    return group(f"translate({left} {top}) scale({scale})", tinted(part(name), tint))
