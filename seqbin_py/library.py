"""Where the MiniZinc library is, and the library as one file."""

import re
from pathlib import Path

_INCLUDE = re.compile(r'^include "([^"]+)";\n', re.MULTILINE)


def lib_path() -> Path:
    """The folder to pass to `minizinc -I`.

    >>> (sb.lib_path() / "change.mzn").is_file()
    True
    """
    package = Path(__file__).resolve().parent
    installed = package / "mzn_lib"
    return installed if installed.is_dir() else package.parent / "mzn_lib"


def library_files() -> dict[str, str]:
    """The text of each file that a model may come to include, by its path in the library."""
    kinds = set(lib_path().glob("seq_bin/*/seq_bin_solver.mzn"))  # only -I reaches those
    files = sorted(set(lib_path().rglob("*.mzn")) - kinds, key=lambda file: (len(file.parts), file))
    return {file.relative_to(lib_path()).as_posix(): file.read_text("utf-8") for file in files}


def bundle(*, whole: bool = False) -> str:
    """The paper's constraints or the `whole` library. It includes only MiniZinc's own files."""
    from .instances.kinds import KINDS, PAPER_KINDS  # which loads NumPy

    later = (
        []
        if whole
        else [f"{name}.mzn" for name in (*KINDS, "run_starts") if name not in PAPER_KINDS]
    )
    texts = {name: text for name, text in library_files().items() if name not in later}
    included = {Path(name).name for text in texts.values() for name in _INCLUDE.findall(text)}
    outside = included - {Path(name).name for name in texts}
    parts = ["% The seqbin library, as written by `seqbin bundle`."]
    parts += [f'include "{name}";' for name in sorted(outside)]
    parts += [f"%%% {name}\n\n{_INCLUDE.sub('', text).strip()}" for name, text in texts.items()]
    return re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts)) + "\n"
