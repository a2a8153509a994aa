"""A copy of the library in which every definition and every branch says when it is compiled."""

import re
import shutil

import seqbin_py as sb

_TOKENS = re.compile(r'%.*|/\*[\s\S]*?\*/|"(?:\\\(.*?\)|\\.|[^"\\])*"|\w+|[<>!=]=|[()=;{}]')
_REACHED = re.compile(rb"reached branch (\d+)")
_TRACER = """
test seq_bin_reach(int: k) :: cache_result = trace("reached branch \\(k)\\n", true);
"""


def traced_library(folder):
    """Fills `folder`, and returns the name of each branch: its definition, and its first words."""
    shutil.copytree(sb.lib_path(), folder)
    names = []
    for file in sorted(folder.rglob("*.mzn")):
        text, pieces, done = file.read_text(), [], 0
        for at, name in _branches(text):
            pieces += [text[done:at], f" let {{ bool: traced = seq_bin_reach({len(names)}) }} in"]
            names.append(name)
            done = at
        file.write_text("".join([*pieces, text[done:]]))
    with (folder / "seq_bin" / "seq_bin_encodings.mzn").open("a") as file:
        file.write(_TRACER)
    return names


def _branches(text):
    """Where each starts. The branch of a definition is its whole body."""
    name, depth, in_signature = "", 0, False
    for token in _TOKENS.finditer(text):
        word, at = token[0], token.end()
        depth += (word in ("(", "{")) - (word in (")", "}"))
        if word in ("predicate", "function", "test"):
            name, in_signature = (
                re.search(r"(\w+)\(", text[at:].split(":", word == "function")[-1])[1],
                True,
            )
            signature = at
        elif word == ";" and not depth:
            name, in_signature = "", False
        elif word == "=" and in_signature and not depth:
            in_signature = False
            yield at, f"{name}({_words(text[signature:at].partition(f'{name}(')[2])}"
        elif word in ("then", "else") and name:
            yield at, f"{name}: {word} {_words(text[at:])[:40]}"


def _words(text):
    return " ".join(re.sub("%.*", "", text[:400]).split())


def reached_in(output):
    return set(map(int, _REACHED.findall(output)))
