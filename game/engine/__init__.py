"""Loop, drawing, sound and widgets."""
