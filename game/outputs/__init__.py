"""Outputs: a robot hand, and markers and commands for other software. Drivers load only when one is opened."""

from game.outputs.opening import open_outputs
from game.outputs.serial_link import SerialPort, serial_ports
from game.outputs.spec import check_spec, check_specs

__all__ = ["SerialPort", "check_spec", "check_specs", "open_outputs", "serial_ports"]
