#!/bin/sh
# Installs Pango, which PDF output needs, where that is possible without a password; otherwise says how.
# Usage: install-pango.sh PYTHON
has_pango() { "$1" -c 'import weasyprint' >/dev/null 2>&1; }
has_pango "$1" && exit 0

root="sudo -n"
[ "$(id -u)" = 0 ] && root=""
if command -v apt-get >/dev/null; then
  install="apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
  $root apt-get update -qq
elif command -v dnf >/dev/null; then
  install="dnf install -y pango"
elif command -v pacman >/dev/null; then
  install="pacman -S --noconfirm pango"
elif command -v apk >/dev/null; then
  install="apk add pango"
elif command -v brew >/dev/null; then
  install="brew install pango"
  root=""
fi

[ -n "$install" ] && $root $install && has_pango "$1" && exit 0
echo "Pango is missing, so no PDF can be made; Excel and CSV still work." >&2
echo "To install it, run${root:+ as root}: ${install:-the steps under Install in README.md}" >&2
