"""Headless Chromium, for a page in a local file."""

import os
import shutil
import subprocess

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
_QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"


def chromium_command(page, *options):
    # It does not start as root with its sandbox on.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={page.parent / 'profile'}"
    return [CHROMIUM, *_QUIET.split(), *as_root, profile, *options, page.as_uri()]


def chromium(page, *options):
    """Opens the page with these options, and returns what the browser printed."""
    command = chromium_command(page, *options)
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=True)
