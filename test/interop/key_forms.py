"""A second writer of the forms in docs/key-forms.md, fed from a vector's case.json."""

import base64
import json

from harness import VECTORS

OWN_KEY = "2.25.88951719588706360590003345533897633018.1"
EQUATIONS = ["Z^2 = W^3 + A*W + B", "Z^2 = W^3 + A*W^2 + B", "Z^2 + W*Z = W^3 + A*W^2 + B",
             "Z^2 + C*Z = W^3 + A*W + B"]
CASES = sorted(path.parent.name for path in VECTORS.glob("*/case.json"))


def element(tag, *contents):
    body = b"".join(contents)
    if len(body) < 128:
        return bytes([tag, len(body)]) + body
    length = len(body).to_bytes((len(body).bit_length() + 7) // 8, "big")
    return bytes([tag, 128 + len(length)]) + length + body


def sequence(*contents):
    return element(0x30, *contents)


def integer(value, tag=2):
    return element(tag, value.to_bytes(value.bit_length() // 8 + 1, "big"))


def oid(dotted):
    first, second, *rest = map(int, dotted.split("."))
    octets = []
    for arc in [40 * first + second, *rest]:
        septets = range(max(1, (arc.bit_length() + 6) // 7) - 1, -1, -1)
        octets += [arc >> 7 * i & 127 | (128 if i else 0) for i in septets]
    return element(6, bytes(octets))


def pem(label, der):
    text = base64.b64encode(der).decode()
    lines = [text[i:i + 64] for i in range(0, len(text), 64)]
    return "\n".join([f"-----BEGIN {label}-----", *lines, f"-----END {label}-----", ""]).encode()


class Case:
    def __init__(self, name, as_in_xml=False):
        """key.xml has the positive generator, which makes some named curves another domain."""
        self.folder = VECTORS / name
        self.facts = facts = json.loads((self.folder / "case.json").read_text())
        if as_in_xml and facts["standard"] and not facts["standard"]["generator_positive"]:
            facts["standard"] = None
        self.p, self.degree = int(facts["field"]["p"], 16), facts["field"]["degree"]
        self.polynomial = int(facts["polynomial"] or "0", 16)
        self.equation = EQUATIONS.index(facts["equation"])
        self.width = ((self.p ** self.degree - 1).bit_length() + 7) // 8
        self.middle = [i for i in range(1, self.degree) if self.polynomial >> i & 1]
        self.own = self.degree > 1 and not (self.equation == 2 and len(self.middle) in (1, 3))

    def octets(self, digits):
        return int(digits or "0", 16).to_bytes(self.width, "big")

    def point(self, point):
        return b"\4" + self.octets(point["w"]) + self.octets(point["z"])

    def field(self):
        if self.own:
            return sequence(integer(self.p), integer(self.polynomial), integer(self.equation, 10),
                            element(4, self.octets(self.facts["c"])))
        if self.degree == 1:
            return sequence(oid("1.2.840.10045.1.1"), integer(self.p))
        exponents = [integer(i) for i in self.middle]
        basis = (oid("1.2.840.10045.1.2.3.2") + exponents[0] if len(exponents) == 1
                 else oid("1.2.840.10045.1.2.3.3") + sequence(*exponents))
        return sequence(oid("1.2.840.10045.1.2"), sequence(integer(self.degree), basis))

    def algorithm(self):
        facts = self.facts
        if facts["standard"]:
            return sequence(oid("1.2.840.10045.2.1"), oid(facts["standard"]["oid"]))
        curve = sequence(element(4, self.octets(facts["a"])), element(4, self.octets(facts["b"])))
        parameters = sequence(integer(1), self.field(), curve, element(4, self.point(facts["g"])),
                              integer(int(facts["q"], 16)), integer(int(facts["cofactor"], 16)))
        return sequence(oid(OWN_KEY if self.own else "1.2.840.10045.2.1"), parameters)

    def bits(self):
        return element(3, b"\0", self.point((self.facts["standard"] or self.facts)["y"]))

    def public(self):
        return pem("PUBLIC KEY", sequence(self.algorithm(), self.bits()))

    def private(self):
        width = (int(self.facts["q"], 16).bit_length() + 7) // 8
        secret = element(4, int(self.facts["x"], 16).to_bytes(width, "big"))
        inner = sequence(integer(1), secret, element(0xa1, self.bits()))
        return pem("PRIVATE KEY", sequence(integer(0), self.algorithm(), element(4, inner)))
