# shellcheck shell=sh
# What the Mac's installer and uninstaller share. They set "files" to this file's folder.
root="${HOME:?}/Library/Application Support/xlfuzzy"
export UV_PYTHON_INSTALL_DIR="$root/python" UV_NO_CACHE=1 UV_NO_CONFIG=1 UV_SYSTEM_CERTS=1
unset PYTHONHOME PYTHONPATH

# A copy made like this has no quarantine attribute, which would make macOS ask about uv as well.
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT
cat "${files:?}/uv-$(uname -m)" >"$work/uv" && chmod +x "$work/uv" || exit 1

# Runs xlfuzzy.excel.installer.manage. The arguments are the Python to run in, and the step to take.
manage() {
    "$work/uv" run --no-project --managed-python --python "$1" \
        python -I "$files/start.py" "$2" "$root" "$work/uv"
}
