"""Seeded data for every type of record that BIND knows, in the spellings that zone files allow."""

import base64
import ipaddress
import random
import re

AWKWARD = b" \t\"\\;()@$.,=#'/\x00\n\x7f\x80\xc2\xa0\xff"
LETTERS = b"abcXYZ019-_"

# Each word is a method of Speller, or else stands for itself.
TYPES = {
    "A": "ipv4",
    "AAAA": "ipv6",
    "NS MD MF CNAME MB MG MR PTR DNAME NSAP-PTR": "name",
    "SOA": "name name u32 period period period period",
    "NULL UINFO UID GID UNSPEC TYPE65280": "generic",
    "WKS": "ipv4 services",
    "HINFO": "string string",
    "MINFO RP TALINK": "name name",
    "MX AFSDB RT KX LP": "u16 name",
    "TXT": "text_strings",
    "SPF NINFO AVC RESINFO WALLET": "strings",
    "X25": "digits",
    "ISDN": "string perhaps_string",
    "NSAP": "nsap",
    "SIG": "type algorithm u8 u32 date date u16 name base64",
    "RRSIG": "type algorithm 2 u32 time time u16 @ base64",
    "KEY": "key",
    "DNSKEY CDNSKEY": "flags protocol algorithm base64",
    "RKEY": "0 protocol algorithm base64",
    "PX": "u16 name name",
    "GPOS": "string string string",
    "LOC": "location",
    "NXT": "name low_types",
    "EID NIMLOC": "hex",
    "SRV": "u16 u16 u16 name",
    "ATMA": "atma",
    "NAPTR": "u16 u16 string string expression name",
    "CERT": "certificate_type u16 algorithm base64",
    "A6": "a6",
    "SINK": "u8 u8 u8 perhaps_base64",
    "APL": "prefixes",
    "DS CDS DLV TA": "u16 algorithm digest",
    "SSHFP": "u8 fingerprint",
    "IPSECKEY": "u8 ipsec_gateway base64",
    "NSEC": "name type types",
    "DHCID OPENPGPKEY HHIT BRID": "base64",
    "NSEC3": "1 u8 7 salt hashed_name types",
    "NSEC3PARAM": "1 u8 7 salt",
    "TLSA SMIMEA": "u8 u8 u8 hex",
    "HIP": "u8 hip names",
    "CSYNC": "u32 u16 types",
    "ZONEMD": "u32 u8 zone_digest",
    "SVCB HTTPS": "priority name parameters",
    "DSYNC": "type scheme u16 name",
    "NID L64": "u16 locator",
    "L32": "u16 ipv4",
    "EUI48": "eui48",
    "EUI64": "eui64",
    "URI": "u16 u16 uri",
    "CAA": "u8 tag long_string",
    "DOA": "u32 u32 u8 string doa_data",
    "AMTRELAY": "u8 relay",
}
TYPES = {name: fields for names, fields in TYPES.items() for name in names.split()}


class Speller(random.Random):
    """Text is Latin-1, so that a character is an octet."""

    def record(self, kind):
        """The type and its data, on one line."""
        fields = [getattr(self, word)() if hasattr(self, word) else word
                  for word in TYPES[kind].split()]
        at = self.randrange(len(fields))
        if self.chance(5):
            fields[at] = f"({fields[at]})"
        return f"{self.any_case(kind)} {self.pick(' ', '  ', chr(9)).join(fields)}"

    def spoil(self, record):
        """A slip of the hand, after which BIND may still read the record."""
        kind, *words = re.findall(r'(?:"(?:\\.|[^"\\])*"|\\.|[^\s"\\()])+', record, re.ASCII)
        at = self.randrange(len(words) + 1)
        word = (words + ["0"])[at]
        cut = self.randrange(len(word) + 1)
        odd = self.pick("0", "-1", "+1", "256", "65536", "4294967296", "0x10", "1h", ".", "-", '""',
                        "@", "\\#")
        slips = [[], [word, word], [word.encode("latin-1").swapcase().decode("latin-1")], [odd]]
        if '"' not in word and "\\" not in word:
            slips += [[f'"{word}"'], [word[:cut], word[cut:]], [f'{word[:cut]}"{word[cut:]}"'],
                      [word[:cut] + word[cut + 1:]], [f"{word[:cut]}\\{word[cut:]}0"],
                      [word[:cut] + self.choice("0.,=:-+/!mx\x01\xe9") + word[cut:]]]
        return " ".join([kind, *words[:at], *self.choice(slips), *words[at + 1:]])

    def pick(self, *choices):
        return self.choice(choices)

    def chance(self, one_in):
        return self.randrange(one_in) == 0

    def some(self, make, least, most, between=" "):
        return between.join(make() for _ in range(self.randint(least, most)))

    def any_case(self, word):
        return self.pick(word, word, word.lower(), word.title())

    def number(self, most):
        return self.pick("", "", "", "0") + str(self.pick(0, 1, most, self.randint(0, most)))

    def u8(self):
        return self.number(255)

    def u16(self):
        return self.number(65535)

    def u32(self):
        return self.number(2 ** 32 - 1)

    def period(self):
        return self.pick(self.u32(), "1w2d3h4m5s", "2H", "90m30s")

    def date(self):
        return f"{self.randint(1970, 2105)}0228{self.pick('000000', '235959')}"

    def time(self):
        return self.pick(self.date(), str(self.getrandbits(32)))

    def octets(self, least, most):
        return bytes(self.choice(AWKWARD if self.chance(3) else LETTERS)
                     for _ in range(self.randint(least, most)))

    def escaped(self, octets, special):
        def spell(octet):
            character = chr(octet)
            if (octet < 32 and character != "\t") or octet == 0xc2 or self.chance(12):
                return f"\\{octet:03}"
            if character in special or (self.chance(12) and not character.isdigit()):
                return "\\" + character
            return character
        return "".join(map(spell, octets))

    def text(self, octets):
        if octets and octets[:1] != b"#" and self.chance(2):
            return self.escaped(octets, ' \t"\\;()')
        return '"' + self.escaped(octets, '"\\') + '"'

    def label(self):
        return self.escaped(self.octets(1, 6), ' \t"\\;().')

    def name(self):
        name = self.some(self.label, 1, 3, ".")
        return self.pick("@", "\\@", ".", "Www") if self.chance(5) or name == "\\#" else (
            name + self.pick("", "."))

    def names(self):
        return self.some(self.name, 0, 2)

    def string(self):
        return self.text(self.octets(255, 255) if self.chance(30) else self.octets(0, 9))

    def perhaps_string(self):
        return self.some(self.string, 0, 1)

    def strings(self):
        return self.pick('a"b c"d', '"a""b"') if self.chance(9) else self.some(self.string, 1, 3)

    def text_strings(self):
        return "\\# b" if self.chance(9) else self.strings()

    def long_string(self):
        return self.text(self.octets(0, self.pick(20, 300)))

    def uri(self):
        return '"' + self.escaped(self.octets(1, 300), '"\\') + '"'

    def expression(self):
        return self.text(self.pick(b"", b"!^(.*)$!sip:\\1@a.b!", b"/a\\/;/b/i"))

    def digits(self):
        return self.pick("{}", '"{}"').format(self.randint(1000, 10 ** 12))

    def tag(self):
        return self.pick("issue", "IssueWild", "x1")

    def split(self, digits):
        cuts = sorted(self.randint(0, len(digits)) for _ in range(self.randint(0, 3)))
        return " ".join(digits[a:b] for a, b in zip([0, *cuts], [*cuts, None]))

    def hex_word(self, length):
        return self.any_case(self.randbytes(length).hex().upper())

    def hex(self, length=None):
        return self.split(self.hex_word(length or self.randint(1, 40)))

    def generic(self):
        length = self.randint(1, 9)
        return self.pick("\\# 0", f"\\# {length} {self.hex(length)}")

    def base64_word(self):
        return base64.b64encode(self.randbytes(self.randint(3, 70))).decode()

    def base64(self):
        return self.split(self.base64_word())

    def perhaps_base64(self):
        return self.some(self.base64, 0, 1)

    def doa_data(self):
        return self.pick("-", self.base64())

    def ipv4(self):
        return ".".join(str(self.pick(0, 255, self.randrange(256))) for _ in range(4))

    def ipv6(self):
        address = ipaddress.IPv6Address(b"".join(self.pick(bytes(4), self.randbytes(4))
                                                 for _ in range(4)))
        return self.any_case(self.pick(address.exploded, address.compressed.upper(),
                                       "::FFFF:" + self.ipv4()))

    def locator(self):
        return self.some(lambda: f"{self.getrandbits(self.pick(4, 16)):x}", 4, 4, ":")

    def eui48(self):
        return self.some(lambda: self.hex_word(1), 6, 6, "-")

    def eui64(self):
        return self.some(lambda: self.hex_word(1), 8, 8, "-")

    def type(self):
        return self.any_case(self.pick(self.choice(list(TYPES)), f"TYPE{self.randint(256, 65535)}"))

    def types(self):
        return self.some(self.type, 0, 5)

    def low_types(self):
        return self.some(lambda: self.pick("A", "mx", "NXT", "127", "TYPE99"), 0, 3)

    def algorithm(self):
        return self.any_case(self.pick("5", "08", "200", "RSASHA256", "ED25519", "NSEC3RSASHA1",
                                       "ECCGOST", "DSA", "ED448"))

    def flags(self):
        return self.pick(str(self.getrandbits(14)), "ZONE|KSK", "zone", "HOST|NOCONF")

    def protocol(self):
        return self.pick(self.u8(), "DNSSEC", "email")

    def key(self):
        return self.pick(f"{self.flags()} {self.protocol()} {self.algorithm()} {self.base64()}",
                         "49152 3 5", "NOKEY 3 13")

    def certificate_type(self):
        return self.pick(self.u16(), "PKIX", "ipgp", "OID")

    def scheme(self):
        return self.pick(self.u8(), "NOTIFY", "notify")

    def kind_and_hex(self, *choices):
        kind, length = self.choice(choices)
        return f"{kind} {self.hex(length)}"

    def digest(self):
        return self.kind_and_hex((1, 20), (2, 32), ("SHA-256", 32), ("sha384", 48), (200, 7))

    def fingerprint(self):
        return self.kind_and_hex((1, 20), (2, 32), (9, 5))

    def zone_digest(self):
        return self.kind_and_hex((1, 48), (2, 64), (240, 12))

    def salt(self):
        return self.pick("-", self.hex_word(self.randint(1, 9)))

    def hashed_name(self):
        return self.any_case(base64.b32hexencode(self.randbytes(20)).decode())

    def hip(self):
        return f"{self.hex_word(16)} {self.base64_word()}"

    def nsap(self):
        return self.pick("0x", "0X") + self.hex().replace(" ", ".")

    def atma(self):
        return self.pick("+1.800.5551212", "+49301", self.some(lambda: self.hex_word(2), 1, 9, "."))

    def services(self):
        return self.pick("6 ", "tcp ", "UDP ") + self.some(
            lambda: self.pick("domain", "Echo", self.number(1023)), 0, 4)

    def a6(self):
        prefix = self.pick(0, 128, self.randint(1, 127))
        return f"{prefix} {self.ipv6() if prefix < 128 else ''} {self.name() if prefix else ''}"

    def prefixes(self):
        return self.some(lambda: self.pick("", "!") + self.pick(
            f"1:{self.ipv4()}/{self.randint(0, 32)}", f"2:{self.ipv6()}/{self.randint(0, 128)}"),
            0, 3)

    def gateway(self):
        return self.choice(list(enumerate([".", self.ipv4(), self.ipv6(), self.name()])))

    def ipsec_gateway(self):
        kind, gateway = self.gateway()
        return f"{kind} {self.u8()} {gateway}"

    def relay(self):
        kind, gateway = self.gateway()
        return f"{self.randrange(2)} {kind} {gateway}"

    def decimal(self, most, places):
        fraction = self.some(lambda: self.choice("0159"), 0, places, "")
        return f"{self.randint(0, most)}.{fraction}".rstrip(".")

    def angle(self, most, directions):
        parts = [str(self.randrange(most)), self.number(59), self.decimal(59, 3)]
        return " ".join([*parts[:self.randint(1, 3)], self.choice(directions)])

    def location(self):
        def length(*limits):
            return self.decimal(self.choice(limits), 2) + self.pick("", "m")
        return " ".join([self.angle(90, "NS"), self.angle(180, "EW"),
                         self.pick("-" + length(0, 99999), length(0, 9000, 42849671)),
                         self.some(lambda: length(0, 99, 89999999), 0, 3)])

    def priority(self):
        return str(self.randint(1, 65535))

    def protocols(self):
        names = [re.sub(rb"([,\\])", rb"\\\1", self.octets(1, 5))
                 for _ in range(self.randint(1, 3))]
        return self.text(b",".join(names))

    def parameters(self):
        def quoted(value):
            return self.pick(value, f'"{value}"')
        known = {
            "alpn": self.protocols(),
            "port": quoted(self.u16()),
            "ipv4hint": quoted(self.some(self.ipv4, 1, 3, ",")),
            "ipv6hint": quoted(self.some(self.ipv6, 1, 2, ",")),
            "ech": quoted(self.base64_word()),
            "dohpath": self.text(b"/q;x{?dns}"),
            f"key{self.randint(20, 65534)}": self.text(self.octets(0, 12)),
        }
        keys = self.sample(list(known), self.randint(0, 4))
        words = [f"{key}={known[key]}" for key in keys]
        if keys and self.chance(3):
            words.append("mandatory=" + ",".join(self.sample(keys, self.randint(1, len(keys)))))
        words += self.pick([], ["key19"], ["no-default-alpn"] if "alpn" in keys else [
            'key1="\\002h2"'])
        self.shuffle(words)
        return " ".join(words)
