"""The shipped YAML: levels, calibration protocols, questionnaires and study plans."""

from pathlib import Path

FOLDER = Path(__file__).parent
