"""A button, with an optional icon and a line of explanation."""

from collections.abc import Callable
from enum import Enum

import pygame

from game.engine import art, theme
from game.engine.text import write
from game.engine.widgets.form import CONFIRM_KEYS, Widget


class Look(Enum):
    """Fill, border and text colours."""

    PLAIN = (theme.CARD, theme.LINE, theme.INK)
    PRIMARY = (theme.ACCENT, theme.ACCENT, theme.CARD)
    CHOSEN = (theme.ACCENT_SOFT, theme.ACCENT, theme.INK)
    DANGER = (theme.CARD, theme.BAD, theme.BAD)


class Button(Widget):
    def __init__(
        self,
        box: pygame.typing.RectLike,
        label: str,
        action: Callable[[], object],
        look: Look = Look.PLAIN,
        *,
        icon: str = "",
        detail: str = "",
        enabled: bool = True,
    ) -> None:
        super().__init__(box, label)
        self.action, self.look, self.icon, self.detail, self.enabled = action, look, icon, detail, enabled

    @property
    def main(self) -> bool:
        return self.look is Look.PRIMARY

    def key(self, event: pygame.Event) -> bool:
        if event.type != pygame.KEYDOWN or event.key not in CONFIRM_KEYS:
            return False
        self.action()
        return True

    def click(self, position: tuple[int, int]) -> None:
        self.action()

    def draw(self, surface: pygame.Surface) -> None:
        ink = self.draw_plate(surface)
        inside = self.box.inflate(-3 * theme.GAP, -theme.GAP)
        if self.icon:
            side = 32 if self.detail else 24
            image = art.picture(self.icon, (side, side), theme.ACCENT if ink == theme.INK else ink)
            surface.blit(image, image.get_rect(midleft=(inside.left + theme.GAP, inside.centery)))
            inside.width -= side + 3 * theme.GAP
            inside.left += side + 3 * theme.GAP
        if not self.detail:
            size = theme.BODY if self.box.height >= 48 else theme.SMALL
            write(
                surface, self.label, inside, size, ink, bold=True, align="left" if self.icon else "center", middle=True
            )
            return
        top = inside.centery - 25
        write(surface, self.label, (inside.left, top, inside.width, 28), theme.BODY, ink, bold=True, middle=True)
        soft = theme.MUTED if ink == theme.INK else ink
        write(surface, self.detail, (inside.left, top + 28, inside.width, 22), theme.SMALL, soft, middle=True)

    def draw_plate(self, surface: pygame.Surface) -> theme.Colour:
        """Draw the blank button, and return the colour for its text."""
        face, border, ink = self.look.value if self.enabled else (theme.PAPER, theme.LINE, theme.MUTED)
        if self.hovered and self.enabled:
            face = theme.mix(face, theme.INK if self.look is Look.PRIMARY else theme.ACCENT, 0.14)
        art.fill(surface, self.box, border, self.radius)
        art.fill(surface, self.box.inflate(-4, -4), face, self.radius - 2)
        return ink
