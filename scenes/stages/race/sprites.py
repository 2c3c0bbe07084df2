"""Pictures that are drawn at any size in every frame."""

from bisect import bisect_left
from functools import lru_cache

import pygame

from game.engine import art, theme
from scenes.stages.base import blit_faded

STEP = 0.84  # between the sizes that are made at the start
SMALLEST_PX = 6
KEPT_PX = 100  # up to this height, every size is kept once it has been drawn
TALLEST_PX = 480


class Scalable:
    """Keeps smooth copies at several sizes, so that a quick stretch of the nearest one looks smooth too."""

    def __init__(self, largest: pygame.Surface) -> None:
        self._copies = [largest]
        while min(self._copies[0].size) * STEP > SMALLEST_PX:
            source = self._copies[min(2, len(self._copies) - 1)]
            factor = self._copies[0].height * STEP / source.height
            self._copies.insert(0, pygame.transform.smoothscale_by(source, factor))
        self._heights = [copy.height for copy in self._copies]
        self._aspect = largest.width / largest.height
        self._small: dict[int, pygame.Surface] = {}

    def draw(self, surface: pygame.Surface, foot: tuple[float, float], height_px: float, opacity: float = 1.0) -> None:
        """Stand the picture with the middle of its lower edge on `foot`. An opacity over 1 counts as 1."""
        height = round(height_px)
        width = round(height * self._aspect)
        place: pygame.typing.Point = round(foot[0] - width / 2), round(foot[1]) - height
        if opacity < 0.02 or not -width < place[0] < theme.WIDTH:
            return
        if height > KEPT_PX:
            box = pygame.Rect(place, (width, height))
            if not (seen := box.clip(surface.get_clip())):
                return
            image, place = _stretched_part(self._nearest(height), box, seen)
        elif height in self._small:
            image = self._small[height]
        else:
            image = self._small[height] = pygame.transform.smoothscale(self._nearest(height), (width, height))
        if opacity < 1:
            blit_faded(surface, image, place, opacity)
        else:
            surface.blit(image, place)

    def _nearest(self, height: int) -> pygame.Surface:
        return self._copies[min(len(self._copies) - 1, bisect_left(self._heights, height))]


@lru_cache(maxsize=32)
def scalable(name: str, tint: theme.Colour | None = None, mirrored: bool = False, px: int = TALLEST_PX) -> Scalable:
    return Scalable(pygame.transform.flip(art.picture(name, (2 * px, px), tint), mirrored, False))


def _stretched_part(
    image: pygame.Surface, box: pygame.Rect, seen: pygame.Rect
) -> tuple[pygame.Surface, tuple[int, int]]:
    """Stretch `image` over `box`, but compute only the part that covers `seen`. Return that part and its place."""
    zoom = box.height / image.height
    corner = (seen.left - box.left) / zoom, (seen.top - box.top) / zoom
    part = pygame.Rect(corner, (seen.width / zoom + 2, seen.height / zoom + 2)).clip(image.get_rect())
    place = pygame.Rect(box.left + part.left * zoom, box.top + part.top * zoom, part.width * zoom, part.height * zoom)
    scratch, source = _scratch(image.get_masks()), image.subsurface(part)
    if not scratch.get_rect().contains((0, 0), place.size):
        return pygame.transform.scale(source, place.size), place.topleft
    return pygame.transform.scale(source, place.size, scratch.subsurface((0, 0), place.size)), place.topleft


@lru_cache(maxsize=2)
def _scratch(masks: tuple[int, int, int, int]) -> pygame.Surface:
    """Room for one stretched picture. Fresh memory for each would cost more than the stretching."""
    return pygame.Surface((theme.WIDTH + 64, theme.HEIGHT + 64), pygame.SRCALPHA, 32, masks)
