"""The keys in a document's X509Certificate elements. OpenSSL makes the certificates."""

import base64
import itertools
from typing import NamedTuple

import pytest

from command import PUBLIC, SAMPLES, eccwire, refusal, shown, unarmour
from harness import provider_env, run

KEY_VALUE = (SAMPLES / "dotnet-key.xml").read_bytes()


class Party(NamedTuple):
    element: bytes
    public: bytes
    certificate: bytes


def element_of(text):
    return b"<ds:X509Data><ds:X509Certificate>%s</ds:X509Certificate></ds:X509Data>\n" % text


def document(*parts):
    body = b"".join(part.element if isinstance(part, Party) else part for part in parts)
    return b'<doc xmlns:ds="http://www.w3.org/2000/09/xmldsig#">\n' + body + b"</doc>"


@pytest.fixture(scope="module")
def parties(tmp_path_factory):
    folder, made = tmp_path_factory.mktemp("parties"), {}
    for name, issuer, kind in (("root", None, "P-384"), ("middle", "root", "P-256"),
                               ("leaf", "middle", "P-256"), ("other", None, "P-256"),
                               ("rsa", "root", None)):
        key = ["ec", "-pkeyopt", f"group:{kind}"] if kind else ["rsa:1024"]
        signer = ["-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key"] if issuer else []
        run("openssl", "req", "-x509", "-newkey", *key, "-noenc", "-keyout", f"{name}.key", "-out",
            f"{name}.pem", "-subj", f"/CN={name}", *signer, cwd=folder)
        pem = (folder / f"{name}.pem").read_bytes()
        text = base64.encodebytes(unarmour(pem)).replace(b"\n", b"&#13;\n")
        made[name] = Party(element_of(text), run("openssl", "x509", "-noout", "-pubkey",
                                                 stdin=pem).stdout, pem)
    return made


def to_pem(stdin, *flags):
    return eccwire("convert", "--to", "pem", *flags, stdin=stdin)


def through_openssl(stdin, status=0):
    return run("openssl", "pkey", "-pubin", stdin=stdin, env=provider_env(), status=status).stdout


def test_the_leaf_comes_before_its_issuers_in_any_order(parties):
    chain = [parties[name] for name in ("leaf", "middle", "root")]
    for order in itertools.permutations(chain):
        assert to_pem(document(*order)).stdout == b"".join(party.public for party in chain)
    backwards = document(*reversed(chain))
    assert through_openssl(backwards) == chain[0].public
    assert eccwire("convert", "--to", "der", stdin=backwards).stdout == unarmour(chain[0].public)
    assert [key["certificate"] for key in shown(stdin=backwards)] == ["leaf", "issuer", "issuer"]


def test_a_key_value_stays_the_choice_and_a_different_key_is_named(parties):
    both = document(parties["root"], parties["leaf"], parties["middle"], KEY_VALUE)
    for form, expected in ("pem", PUBLIC.read_bytes()), ("der", unarmour(PUBLIC.read_bytes())):
        done = eccwire("convert", "--to", form, stdin=both)
        assert done.stdout == expected
        assert b"certificate holds a different key" in done.stderr and b"--index 2" in done.stderr
    assert through_openssl(both) == PUBLIC.read_bytes()
    assert to_pem(both, "--index", "2").stdout == parties["leaf"].public


def test_a_certificate_of_the_same_key_needs_no_word(parties):
    value = eccwire("convert", "--to", "xml11", stdin=parties["leaf"].public).stdout
    done = to_pem(document(parties["middle"], parties["leaf"], value))
    assert (done.stdout, done.stderr) == (parties["leaf"].public, b"")


def test_two_leaves_need_a_choice_but_copies_do_not(parties):
    leaf = parties["leaf"]
    assert "--index 2" in refusal("convert", "--to", "der", stdin=document(leaf, parties["other"]))
    assert to_pem(document(*[leaf] * 10)).stdout == leaf.public


def test_an_issuer_does_not_pass_for_a_signer_of_another_algorithm(parties):
    chain = document(parties["rsa"], parties["root"])
    assert "line 2, X509Certificate" in refusal("convert", "--to", "pem", stdin=chain)
    assert through_openssl(chain, status=1) == b""
    done = to_pem(document(parties["rsa"], KEY_VALUE))
    assert done.stdout == PUBLIC.read_bytes() and b"line 2: a certificate" in done.stderr


@pytest.mark.parametrize("text", [b"MIIC...", b"AAAA", b"A" * 70000, b"<b/>"],
                         ids=["dots", "zeros", "long", "element"])
def test_a_broken_certificate_spoils_no_other_key(parties, text):
    done = to_pem(document(element_of(text), KEY_VALUE))
    assert done.stdout == PUBLIC.read_bytes() and b"line 2: a certificate" in done.stderr
    both = document(element_of(text), parties["leaf"])
    assert "line 2, " in refusal("convert", "--to", "pem", stdin=both)
    assert to_pem(both, "--index", "2").stdout == parties["leaf"].public


def test_pem_in_the_element_and_an_empty_template(parties):
    leaf = parties["leaf"]
    done = to_pem(document(element_of(b""), element_of(leaf.certificate)))
    assert (done.stdout, done.stderr) == (leaf.public, b"")


def test_what_is_kept_of_certificates_is_limited(parties):
    many = parties["leaf"].element * 62000
    assert "8 MiB [limit]" in refusal("convert", "--to", "pem", stdin=document(many))
    assert to_pem(document(many, KEY_VALUE)).stdout == PUBLIC.read_bytes()
