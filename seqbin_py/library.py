"""Where the MiniZinc library is, and the library as one file."""

import re
from pathlib import Path

_INCLUDE = re.compile(r'^include "([^"]+)";\n', re.MULTILINE)


def lib_path() -> Path:
    """The folder to pass to `minizinc -I`."""
    package = Path(__file__).resolve().parent
    installed = package / "mzn_lib"
    return installed if installed.is_dir() else package.parent / "mzn_lib"


def library_files() -> dict[str, str]:
    """The text of each file that a model may come to include, by its path in the library."""
    files = [*sorted(lib_path().glob("*.mzn")), *sorted(lib_path().glob("seq_bin/*.mzn"))]
    return {file.relative_to(lib_path()).as_posix(): file.read_text("utf-8") for file in files}


def bundle() -> str:
    """The whole library, needing nothing but MiniZinc's own `regular.mzn`."""
    texts = library_files()
    included = {Path(name).name for text in texts.values() for name in _INCLUDE.findall(text)}
    outside = included - {Path(name).name for name in texts}
    parts = ["% seq_bin, change, smooth and increasing_nvalue, as written by `seqbin bundle`."]
    parts += [f'include "{name}";' for name in sorted(outside)]
    parts += [f"%%% {name}\n\n{_INCLUDE.sub('', text).strip()}" for name, text in texts.items()]
    return re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts)) + "\n"
