# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Let the runner's tests import its package."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "vm"))
