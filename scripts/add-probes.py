#!/usr/bin/env python3
"""Adds probes to a compiler's x86-64 assembly, from standard input to standard output.

Each function gets a running hash of what a timing attack could see of it: the blocks that it runs,
the addresses that it touches, the masks of its vector loads and stores, and what it divides. The
compiler's instructions stay as they are, but for a 256-bit carry-less product, which is taken in
halves for the CPUs that lack it. A probe changes no register, flag or stack slot.
test/trust/trace.c compares the hashes between secrets.
"""

import re
import sys
from collections.abc import Iterator

PREFIXES = {"rep", "repe", "repz", "repne", "repnz", "lock", "notrack"}
ADDRESS = re.compile(r"\((%\w+)?(,\s*%\w+)?(,\s*\d)?\)")
# What marks each level of enum backend above the portable one.
LEVELS = [re.compile(r"%ymm|^(mulx|adcx|adox|v?pclmul)"),
          re.compile(r"^vpclmul.*%ymm"), re.compile(r"%zmm")]
WIDE_PRODUCT = re.compile(r"(vpclmul\w+(?: \$\w+,)?) ?(.+), %(ymm\d+), %ymm(\d+)")
UNSUPPORTED = re.compile(r"^(vp?maskmov|maskmov|xlat)")
MEMORY_CALL = re.compile(r"^(call|j[a-z]+)\s+(__)?mem(cpy|move|set)")
LOADS = {"q": "movq {}, %rax", "l": "movl {}, %eax", "w": "movzwl {}, %eax", "b": "movzbl {}, %eax"}


def statements(text: str) -> Iterator[str]:
    """One label, directive or instruction at a time. Inline assembly has several on a line."""
    prefix = ""
    for line in map(str.strip, text.splitlines()):
        if '"' in line:
            yield line
            continue
        for part in re.sub(r"(^|;)\s*([\w.$]+:)", r"\1\2;", line.partition("#")[0]).split(";"):
            statement = " ".join(part.split())
            if statement in PREFIXES:
                prefix = statement + " "
            elif statement:
                yield prefix + statement
                prefix = ""


def observations(instruction: str) -> Iterator[str]:
    """Instructions that each bring into %rax one value that must not depend on a secret."""
    mnemonic, _, operands = instruction.partition(" ")
    if UNSUPPORTED.match(mnemonic):
        sys.exit(f"add-probes: no probe can show what this touches: {instruction}")
    if mnemonic.startswith(("lea", "nop")):
        return
    for address in ADDRESS.finditer(operands):
        if vector := re.search(r"%([xyz])mm\d+", address[0]):  # a gather or a scatter
            yield f"leaq ({address[1] or '%rsp'}), %rax"
            for offset in range(0, 16 << "xyz".index(vector[1]), 4):
                yield f"vmovups {vector[0]}, .Llanes(%rip); movl .Llanes+{offset}(%rip), %eax"
        elif address[0] not in ("(%rip)", "(%rsp)"):  # each block's probe has the stack pointer
            yield f"leaq {address[0]}, %rax"
        for mask in re.findall(r"\{(%k\d)\}", operands):
            yield f"kmovq {mask}, %rax"

    registers: list[str] = []
    if division := re.fullmatch(r"i?div([qlwb]?)", mnemonic):
        yield LOADS[division[1]].format(operands)
        registers = ["rax"] if division[1] == "b" else ["rax", "rdx"]
    elif mnemonic.startswith("rep") and re.match("movs|stos", operands):
        registers = ["rdi", "rcx"] + (["rsi"] if operands.startswith("movs") else [])
    elif call := MEMORY_CALL.match(instruction):
        registers = ["rdi", "rdx"] + ([] if call[3] == "set" else ["rsi"])
    for register in registers:
        yield f"movq %{register}, %rax"


def probe(load: str, function: int) -> str:
    """CRC32 is the one mixing instruction that leaves the flags alone."""
    cell = f".Lprobed{function}(%rip)"
    return (f"movq %rax, .Lspare(%rip); {load}; crc32q {cell}, %rax; "
            f"movq %rax, {cell}; movq .Lspare(%rip), %rax")


def in_halves(instruction: str) -> str:
    """The same result from two 128-bit products."""
    wide = WIDE_PRODUCT.fullmatch(instruction)
    if wide is None:
        return instruction
    product, second, first, result = wide.groups()
    steps = [f"vmovdqu %{first}, .Llanes(%rip)", f"vmovups {second}, %ymm{result}",
             f"vmovdqu %ymm{result}, .Llanes+32(%rip)"]
    for half in (0, 16):
        steps += [f"vmovdqu .Llanes+{half}(%rip), %xmm{result}",
                  f"{product} .Llanes+{32 + half}(%rip), %xmm{result}, %xmm{result}",
                  f"vmovdqu %xmm{result}, .Llanes+{half}(%rip)"]
    return "; ".join(steps + [f"vmovdqu .Llanes(%rip), %ymm{result}"])


def print_records(source: str, functions: list[str], levels: list[int], blocks: int) -> None:
    """The two sections that trace.c reads."""
    print('.section probed_functions, "aw"; .balign 8')
    for index in range(len(functions)):
        print(f".Lprobed{index}: .quad 0, .Lname{index}, {levels[index]}")
    print(f'.section probed_blocks, "aw"; .Lblocks: .zero {max(blocks, 1)}')
    print(".data; .balign 8; .Lspare: .quad 0; .Llanes: .zero 64")
    for index, name in enumerate(functions):
        print(f'.Lname{index}: .asciz "{source}: {name}"')


def main() -> None:
    functions: list[str] = []
    levels: list[int] = []
    blocks = 0
    starts_block = False
    for statement in statements(sys.stdin.read()):
        if declared := re.fullmatch(r"\.type ([\w.$]+), ?@function", statement):
            functions.append(declared[1])
            levels.append(0)
        elif statement.endswith(":"):
            starts_block |= not re.match(r"\.L(tmp|VL|FE|B[BE]\d+:)", statement)  # for debuggers
        elif not statement.startswith("."):
            function = len(functions) - 1
            if starts_block:
                print(f"movb $1, .Lblocks+{blocks}(%rip)")
                print(probe(f"leaq {blocks}(%rsp), %rax", function))
                blocks += 1
            for load in observations(statement):
                print(probe(load, function))
            for level, mark in enumerate(LEVELS, 1):
                if mark.search(statement):
                    levels[function] = max(levels[function], level)
            starts_block = statement.startswith("j")
        print(in_halves(statement))
    print_records(sys.argv[1], functions, levels, blocks)


if __name__ == "__main__":
    main()
