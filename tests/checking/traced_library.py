"""A copy of the library in which every definition and every branch says when it is compiled."""

import re
import shutil

import seqbin_py as sb

_TOKENS = re.compile(r'%.*|/\*[\s\S]*?\*/|"(?:\\\(.*?\)|\\.|[^"\\])*"|\w+|[<>!=]=|[()=;{}]')
_NAME = re.compile(r"(\w+)\(")
_REACHED = re.compile(rb"reached branch (\d+)")
_TRACER = 'test seq_bin_reach(int: k) :: cache_result = trace("reached branch \\(k)\\n", true);\n'


def traced_library(folder):
    """Fills `folder`, and returns the name of each branch: its definition and its conditions."""
    shutil.copytree(sb.lib_path(), folder)
    names = []
    for file in sorted(folder.rglob("*.mzn")):
        text, pieces, done = file.read_text(), [], 0
        for at, name in _branches(text):
            pieces += [text[done:at], f" let {{ bool: traced = seq_bin_reach({len(names)}) }} in"]
            names.append(" ".join(re.sub("%.*", "", name).split()))
            done = at
        file.write_text("".join([*pieces, text[done:]]))
    with (folder / "seq_bin" / "seq_bin_encodings.mzn").open("a") as file:
        file.write(_TRACER)
    return names


def reached_in(output):
    return set(map(int, _REACHED.findall(output)))


def _branches(text):
    """Where each starts. A public form that only passes its arguments on is no branch."""
    name, depth, in_signature = "", 0, False
    conditions = []  # for each `if` that is open: where its condition starts, and its words
    for token in _TOKENS.finditer(text):
        word, at = token[0], token.end()
        depth += (word in ("(", "{")) - (word in (")", "}"))
        if word in ("predicate", "function", "test"):
            name, in_signature = _NAME.search(text, at)[1], True
        elif word == ";" and not depth:
            name, in_signature = "", False
        elif word == "=" and in_signature and not depth:
            in_signature = False
            if name.startswith(("seq_bin_", "fzn_")):
                yield at, f"{name} = {text[at:].partition(';')[0][:40]}"
        elif word in ("if", "elseif"):
            conditions[len(conditions) - (word == "elseif") :] = [(at, "")]
        elif word == "endif":
            conditions.pop()
        elif word in ("then", "else"):
            start = conditions[-1][0]
            conditions[-1] = start, text[start : token.start()] if word == "then" else "otherwise"
            if name:
                yield at, " > ".join([name, *(words for _, words in conditions if words)])
