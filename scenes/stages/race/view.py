"""Draws the track from behind the car: the sky, the ground, and then what stands on it from far to near."""

import math
from collections.abc import Callable, Sequence
from operator import itemgetter

import pygame

from game.engine import art, theme
from game.rules.course import Action
from scenes.hud.cue import icon
from scenes.stages.race import tunnel
from scenes.stages.race.camera import FARTHEST_M, Camera, Projection
from scenes.stages.race.ground import Ground
from scenes.stages.race.looks import Look
from scenes.stages.race.ribbon import Ribbon, RoadsideThing, Slice
from scenes.stages.race.shapes import (
    DARK,
    FOCAL_PX,
    HORIZON_Y,
    LANE_M,
    WHITE,
    Edge,
    between,
    draw_board,
    draw_chequers,
    draw_shape,
    draw_strip,
    mix,
)
from scenes.stages.race.sprites import Scalable, scalable

SKY_PX_PER_RADIAN = 420
LEAST_SIGN_PX = 44  # the next section's sign is never smaller, so that it can be read from afar
LEAST_THING_PX, FADE_SHARE = 13, 0.22  # a thing fades in from this height, over this share of its distance
MARKED_UP_TO_M = 62  # farther off, an arrow on the road is thinner than a pixel
SIGN_RIM = 1.12  # the white disc behind a sign, against its icon

Traffic = Sequence[tuple[float, Callable[[pygame.Surface, Edge], None]]]  # distances from the start, and painters


class TrackView:
    def __init__(self, ribbon: Ribbon, look: Look) -> None:
        self._ribbon, self._look = ribbon, look
        self._camera, self._ground = Camera(ribbon), Ground(ribbon, look)
        self._sky = art.picture(look.sky, (theme.WIDTH, 230)).convert()
        self._signs = {name: _sign(name) for name in {each.step.cue for each in ribbon.slices}}
        self._things = [
            [(thing, scalable(thing.art, thing.tint, thing.mirrored), _range_m(thing)) for thing in each.things]
            for each in ribbon.slices
        ]

    def draw(
        self, surface: pygame.Surface, car_m: float, behind_m: float, light: float, traffic: Traffic, *, calm: bool
    ) -> None:
        """The eye is `behind_m` behind the car. `light` brightens tunnels, and `calm` leaves out the stripes."""
        seen, slices = self._camera.project(car_m, behind_m), self._ribbon.slices
        edges, canvas, shade = seen.edges(), surface.get_clip(), round(0.72 * (1 - light), 2)
        visible = self._visible(canvas, seen, edges)
        surface.set_clip(visible[-1])
        self._draw_sky(surface, self._ribbon.at(car_m)[1], math.ceil(seen.skyline[-1]))
        self._ground.draw(surface, seen, shade, calm=calm)
        coming, next_gate = slices[self._ribbon.locate(car_m)[0]].section + 1, None
        cars = sorted(((at_m - car_m + behind_m, paint) for at_m, paint in traffic), key=itemgetter(0))
        cars = [car for car in cars if car[0] < edges[-1].depth_m]
        for count in reversed(range(len(edges) - 1)):
            index, near = seen.first + count, edges[count]
            here, depth_m = slices[index], near.depth_m
            if here.in_tunnel and not (slices[index + 1].in_tunnel and count < len(edges) - 2):
                self._draw_walls(surface, seen.first, edges[: count + 2], visible, shade)
            surface.set_clip(visible[count])
            if here.opens or (index % 4 == 1 and depth_m < MARKED_UP_TO_M and not calm):
                self._draw_markings(surface, index, near, edges[count + 1], shade)
            if here.in_tunnel and count:
                self._draw_fittings(surface, index, near, edges[count + 1], shade, calm)
            elif count and here.things:
                self._draw_things(surface, index, near)
            while cars and cars[-1][0] >= depth_m:
                at_m, paint = cars.pop()
                paint(surface, between(near, edges[count + 1], at_m))
            if count and here.opens:
                self._draw_gate(surface, here, near)
                if here.section == coming:
                    next_gate = here, near
                else:
                    self._draw_sign(surface, here, near)
        surface.set_clip(canvas)
        if next_gate:  # last, so that no tree or tunnel hides what is coming
            self._draw_sign(surface, *next_gate, LEAST_SIGN_PX)

    def _visible(self, canvas: pygame.Rect, seen: Projection, edges: Sequence[Edge]) -> list[pygame.Rect]:
        """For each slice, the part of the canvas that the tunnel around the eye leaves, and no nearer crest hides."""
        boxes = [canvas]
        while len(boxes) < len(edges) and self._ribbon.slices[seen.first + len(boxes) - 1].in_tunnel:
            boxes.append(boxes[-1].clip(tunnel.opening(edges[len(boxes)])))
        boxes += boxes[-1:] * (len(edges) - len(boxes))
        for count in (seen.skyline < seen.y).nonzero()[0].tolist():
            boxes[count] = boxes[count].clip(0, 0, theme.WIDTH, int(seen.skyline[count]) + 1)
        return boxes

    def _draw_sky(self, surface: pygame.Surface, heading: float, land_y: int) -> None:
        """Draw the sky down to the land. Where the land ends under the horizon, haze fills the gap."""
        left = -round(heading * SKY_PX_PER_RADIAN) % theme.WIDTH
        shown = (0, 0, theme.WIDTH, min(land_y, HORIZON_Y))
        surface.blits([(self._sky, (left - theme.WIDTH, 0), shown), (self._sky, (left, 0), shown)])
        if land_y > HORIZON_Y:
            surface.fill(self._look.haze, (0, HORIZON_Y, theme.WIDTH, land_y - HORIZON_Y))

    def _draw_markings(self, surface: pygame.Surface, index: int, near: Edge, far: Edge, shade: float) -> None:
        """Chequers at both ends of the track, dashes on a straight, and else arrows in the colour of the movement."""
        if near.y - far.y < 1 or far.y >= theme.HEIGHT:
            return
        here = self._ribbon.slices[index]
        veil = (DARK, shade) if here.in_tunnel else (self._look.haze, near.fog)
        if here.opens:
            if here.section in (0, self._ribbon.finish):
                draw_chequers(surface, near, far, veil)
        elif here.step.action is Action.STRAIGHT:
            for side_m in (-LANE_M, LANE_M):
                draw_strip(surface, near, far, side_m - 0.06, side_m + 0.06, mix(WHITE, *veil))
        else:
            middle = between(near, far, (near.depth_m + far.depth_m) / 2)
            arrow = (far.point(0), middle.point(2.4), near.point(2.4), middle.point(0), near.point(-2.4))
            colour = mix(theme.class_colour(here.step.cue), WHITE, 0.1)
            draw_shape(surface, [*arrow, middle.point(-2.4)], mix(colour, *veil))

    def _draw_things(self, surface: pygame.Surface, index: int, near: Edge) -> None:
        for thing, picture, range_m in self._things[index]:
            if near.depth_m < range_m:
                opacity = (1 - near.depth_m / range_m) / FADE_SHARE
                picture.draw(surface, near.point(thing.side_m), thing.height_m * near.scale, opacity)

    def _draw_walls(
        self, surface: pygame.Surface, first: int, edges: Sequence[Edge], visible: Sequence[pygame.Rect], shade: float
    ) -> None:
        """Draw the whole of the tunnel that ends with the last of `edges`, which begin at slice number `first`."""
        slices, start = self._ribbon.slices, len(edges) - 2
        while start and slices[first + start - 1].in_tunnel:
            start -= 1
        surface.set_clip(visible[start])
        tunnel.draw_walls(surface, edges[start], edges[-1], theme.class_colour(slices[first + start].step.cue), shade)

    def _draw_fittings(
        self, surface: pygame.Surface, index: int, near: Edge, far: Edge, shade: float, calm: bool
    ) -> None:
        """A tunnel's mouth, or the ribs and lamps inside it."""
        colour = theme.class_colour(self._ribbon.slices[index].step.cue)
        if not self._ribbon.slices[index - 1].in_tunnel:
            tunnel.draw_mouth(surface, near, colour, self._look.rock, self._look.haze)
        elif near.depth_m < MARKED_UP_TO_M and index % 4 == 1:
            tunnel.draw_lamps(surface, near, far, shade)
        elif near.depth_m < MARKED_UP_TO_M and index % 4 == 3 and not calm:
            tunnel.draw_rib(surface, near, colour, shade)

    def _draw_gate(self, surface: pygame.Surface, here: Slice, near: Edge) -> None:
        """An arch in the colour of the section that begins here. The finish is chequered."""
        if here.section <= 0:
            return
        finish = here.section == self._ribbon.finish
        colour = mix(WHITE if finish else theme.class_colour(here.step.cue), self._look.haze, near.fog * 0.7)
        if not here.in_tunnel:
            for side_m in (-5.2, 4.9):
                draw_board(surface, near, side_m, 0.0, 0.3, 5.4, mix(WHITE, self._look.haze, near.fog * 0.7))
            draw_board(surface, near, -5.4, 5.2, 10.8, 1.2 if finish else 0.7, colour)
        if finish:
            for square in range(18):
                draw_board(surface, near, -5.4 + 0.6 * square, 5.2 + 0.6 * (square % 2), 0.6, 0.6, DARK)

    def _draw_sign(self, surface: pygame.Surface, here: Slice, near: Edge, least_px: int = 0) -> None:
        if 0 < here.section < self._ribbon.finish:
            self._signs[here.step.cue].draw(surface, near.point(0, 4.3), max(2.5 * near.scale, least_px))


def _sign(name: str) -> Scalable:
    side = round(256 * SIGN_RIM)
    image = art.rounded((side, side), WHITE, side // 2).copy()
    image.blit(icon(name, 256), ((side - 256) // 2,) * 2)
    return Scalable(image)


def _range_m(thing: RoadsideThing) -> float:
    return min(FARTHEST_M - 5, thing.height_m * FOCAL_PX / LEAST_THING_PX)
