# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The benchmark's driver: plan, run, and report."""
