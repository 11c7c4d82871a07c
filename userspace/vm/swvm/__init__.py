# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Throwaway Linux guests for swmark, and the kernels that they boot."""
