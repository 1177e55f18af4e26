"""Each command gives the same status and output with the provider as without it."""

import os
import re
import shlex

import pytest

from harness import provider_env, run, stock_env
from key_forms import Case, element, integer, oid, pem, sequence

pytestmark = pytest.mark.every_version

CURVES = ["prime256v1", "sect233k1"]


class Both:
    """Runs command lines in one folder, in stock OpenSSL and with the provider."""

    def __init__(self, openssl, folder):
        self.openssl, self.folder = openssl, folder
        (folder / "msg").write_bytes(b"a message\n")
        (folder / "hash").write_bytes(bytes(range(32)))

    def run(self, line, env, status=0, stdin=b""):
        """The machine's trusted certificates are left out, as they take long to load."""
        return run(self.openssl, *shlex.split(line), env={**env, "SSL_CERT_FILE": os.devnull},
                   cwd=self.folder, status=status, stdin=stdin)

    def stock(self, line, **more):
        return self.run(line, stock_env(), **more)

    def same(self, line, status=0, stdin=b""):
        """Standard error too, but for the error queue, which names source files."""
        runs = [self.run(line, env, status, stdin) for env in (stock_env(), provider_env())]
        stock, ours = [(done.returncode, done.stdout, re.sub(rb".*:error:.*\n", b"", done.stderr))
                       for done in runs]
        assert ours == stock, line
        return stock[1]

    def crossed(self, make, *checks):
        """For random output: each side makes it, and both must see the same in it."""
        for env in (provider_env(), stock_env()):
            self.run(make, env)
            outputs = [self.same(check) for check in checks]
        return outputs

    def read(self, name):
        return (self.folder / name).read_bytes()

    def new_key(self, name, curve, more=""):
        self.stock(f"genpkey -algorithm EC -pkeyopt group:{curve} {more} -out {name}")
        self.stock(f"pkey -in {name} -pubout -out {name}.pub")

    def new_certificate(self, key, name, more=""):
        self.stock(f"req -x509 -key {key} -subj /CN={name} -out {name}.crt {more}")


@pytest.fixture
def both(openssl, tmp_path):
    return Both(openssl, tmp_path)


@pytest.fixture(params=CURVES)
def curve(request, both):
    both.new_key("key", request.param)
    return request.param


@pytest.fixture(params=["secp384r1", "sect283r1"])
def certified(request, both):
    both.new_key("key", request.param)
    both.new_certificate("key", "ca", "-addext basicConstraints=critical,CA:true")
    return request.param


@pytest.mark.parametrize("name", CURVES + ["secp521r1", "c2pnb176v1"])
def test_pkey_and_ec(both, name):
    both.new_key("key", name)
    for line in ["pkey -in key -text -check", "pkey -in key -outform DER",
                 "pkey -pubin -in key.pub -text_pub -pubcheck", "pkey -in key -traditional",
                 "pkey -in key -pubout -ec_conv_form hybrid -ec_param_enc explicit -text",
                 "ec -in key -text -check", "ec -in key -param_out", "ec -in key -no_public",
                 "ec -pubin -in key.pub -conv_form compressed -outform DER"]:
        both.same(line)
    for options in ["-param_enc explicit -conv_form compressed", "-no_public -outform DER"]:
        both.same("pkey -text", stdin=both.same(f"ec -in key {options}"))


@pytest.mark.parametrize("name", ["prime-cofactor", "bin-alta"])
def test_a_curve_without_a_name(both, version, name):
    key = Case(name).private()
    if version == "4.0":  # which has dropped such curves
        both.stock("pkey", stdin=key, status=1)
        assert both.run("pkey", provider_env(), stdin=key).stdout == key
        return
    both.same("pkey -text", stdin=both.same("ec -conv_form compressed", stdin=key))
    both.same("ec -param_enc named_curve", stdin=key, status=1)


def test_a_curve_without_an_oid(both):
    generate = "genpkey -algorithm EC -pkeyopt group:Oakley-EC2N-3"
    both.same(f"{generate} -genparam -text")
    both.same(f"{generate} -pkeyopt ec_param_enc:named_curve", status=1)


@pytest.mark.parametrize("seal", ["pkey -aes128", "ec -aes128", "pkcs12 -export -nocerts"])
def test_an_encrypted_key_with_another_keys_point_is_not_used(both, seal):
    """OpenSSL alone would use it."""
    both.new_key("key", "P-256")
    both.new_key("other", "P-256")
    own, other = (both.stock(f"ec -in {name} -outform DER").stdout for name in ("key", "other"))
    (both.folder / "mixed").write_bytes(pem("EC PRIVATE KEY", own[:-65] + other[-65:]))
    both.stock(f"{seal} -in mixed -passout pass:word -out sealed")
    for use in ["dgst -sign sealed", "pkeyutl -derive -inkey sealed -peerkey other.pub"]:
        both.stock(f"{use} -passin pass:word")
        assert both.run(f"{use} -passin pass:word", provider_env(), status=1).stdout == b""


def test_rare_spellings_of_a_private_key(both):
    case = Case("p256")
    fields = integer(1) + element(4, bytes.fromhex(case.facts["x"].zfill(66)))
    usage = element(0xa0, sequence(oid("2.5.29.15"), element(0x31, element(3, b"\0\x80"))))

    def pkcs8(inner, *more):
        return sequence(integer(0), case.algorithm(), element(4, inner), *more)

    for der in (pkcs8(sequence(fields), usage), pkcs8(sequence(fields)) + b"\0\0",
                pkcs8(sequence(fields, element(0xa0, oid("1.2.840.10045.3.1.7")))),
                pkcs8(b"\x30\x80" + fields + b"\0\0")):
        assert both.same("pkey -pubout", stdin=pem("PRIVATE KEY", der)) == case.public()


def test_ecparam_and_genpkey(both, curve):
    for options in ["-text -check", "-param_enc explicit -conv_form compressed -text",
                    "-param_enc explicit -no_seed"]:
        both.same("ecparam -text -check_named", stdin=both.same(f"ecparam -name {curve} {options}"))
    der = both.same(f"ecparam -name {curve} -outform DER")
    both.same("ecparam -inform DER", stdin=der)
    both.same(f"genpkey -genparam -algorithm EC -pkeyopt group:{curve} -text")
    both.stock(f"ecparam -name {curve} -param_enc explicit -out params")
    both.crossed("genpkey -paramfile params -out new", "pkey -in new -text -check")
    both.crossed(f"ecparam -name {curve} -genkey -out new", "pkey -in new -text")
    both.same("pkey", stdin=both.read("new"))  # the key follows its parameters


def test_pkeyutl_and_dgst(both, curve):
    both.new_key("peer", curve)
    both.same("pkeyutl -derive -inkey key -peerkey peer.pub")
    both.crossed("pkeyutl -sign -inkey key -in hash -out sig",
                 "pkeyutl -verify -pubin -inkey key.pub -in hash -sigfile sig")
    both.crossed("dgst -sha384 -sign key -out sig msg",
                 "dgst -sha384 -verify key.pub -signature sig msg")
    both.same("dgst -sha384 -verify peer.pub -signature sig msg", status=1)
    both.same("dgst -sign key.pub msg", status=1)


def test_req_x509_and_verify(both, certified):
    both.new_key("leaf", certified)
    both.crossed("req -new -key leaf -subj /CN=leaf -out csr", "req -in csr -verify -text -pubkey")
    both.crossed("x509 -req -in csr -CA ca.crt -CAkey key -set_serial 2 -out leaf.crt",
                 "x509 -in leaf.crt -text -pubkey", "verify -CAfile ca.crt leaf.crt")
    both.crossed(f"req -x509 -newkey ec -pkeyopt group:{certified} -noenc -keyout other "
                 "-subj /CN=ca -out other.crt", "verify -check_ss_sig -CAfile other.crt other.crt")
    both.same("verify -CAfile other.crt leaf.crt", status=2)
    bundle = both.stock("x509 -in leaf.crt -text").stdout + both.read("ca.crt") + both.read("leaf")
    both.same("pkey", stdin=bundle)
    both.same("x509", stdin=both.read("leaf") + bundle)
    (both.folder / "bundle").write_bytes(bundle + b"the end (\n")
    both.same("storeutl bundle")
    for preamble in (b"<html><br>\n", b"<p/>\n" * 20000, b"a. IN A 192.0.2.1\n" * 5000):
        (both.folder / "page").write_bytes(preamble + both.read("ca.crt"))
        both.same("x509 -in page")


@pytest.mark.parametrize("explicit", ["key", "leaf"])
def test_explicit_parameters_in_a_chain_are_refused(both, certified, explicit):
    both.new_key("leaf", certified)
    both.new_key(explicit, certified, "-pkeyopt ec_param_enc:explicit")
    both.new_certificate("key", "ca", "-addext basicConstraints=critical,CA:true")
    both.new_certificate("leaf", "leaf", "-CA ca.crt -CAkey key")
    both.same("x509 -in leaf.crt -text")
    both.same("verify -CAfile ca.crt leaf.crt", status=2)
    assert b"explicit" in both.run("verify -CAfile ca.crt leaf.crt", provider_env(), 2).stderr


def test_cms(both, certified):
    message = both.read("msg")
    assert both.crossed("cms -sign -binary -nodetach -in msg -signer ca.crt -inkey key -out cms",
                        "cms -verify -in cms -CAfile ca.crt") == [message]
    for options in ["", "-keyopt ecdh_kdf_md:sha256 -keyopt ecdh_cofactor_mode:1"]:
        seal = f"cms -encrypt -binary -aes128 -in msg -out cms -recip ca.crt {options}"
        assert both.crossed(seal, "cms -decrypt -in cms -inkey key -recip ca.crt") == [message]


def test_pkcs8_and_pkcs12(both, certified):
    key = both.read("key")
    both.same("pkcs8 -in key -nocrypt -traditional")
    both.same("pkcs8 -in key -nocrypt -topk8 -outform DER")
    for make in ["pkcs8 -topk8 -outform DER -v1 PBE-SHA1-3DES", "pkey -aes128", "ec -aes256",
                 "pkcs12 -export -nocerts -inkey key"]:
        assert both.crossed(f"{make} -in key -passout pass:word -out sealed",
                            "pkey -in sealed -passin pass:word") == [key]
    both.same("pkey -in sealed -passin pass:other", status=1)
    both.crossed("pkcs12 -export -in ca.crt -inkey key -passout pass:word -out p12",
                 "pkcs12 -in p12 -passin pass:word -noenc -info")


@pytest.mark.parametrize("algorithm", ["RSA -pkeyopt bits:1024", "ED25519", "X25519", "SM2",
                                       "EC -pkeyopt group:SM2"])
def test_other_algorithms_are_untouched(both, algorithm):
    both.crossed(f"genpkey -algorithm {algorithm} -out key", "pkey -in key -text")
    both.same("pkey", stdin=both.same("pkey -in key -outform DER"))
    both.same("pkey -pubin -text", stdin=both.same("pkey -in key -pubout -outform DER"))
    both.crossed("pkey -in key -aes128 -passout pass:word -out sealed",
                 "storeutl -passin pass:word sealed")
    if algorithm.startswith("RSA"):
        for words, options in [("", "MSBLOB"), ("-pubin", "MSBLOB -pubout"), ("", "PVK -pvk-none")]:
            both.stock(f"rsa -in key -outform {options} -out blob")
            both.same(f"pkey {words} -in blob")
    if "SM2" in algorithm:
        both.crossed("dgst -sm3 -sign key -out sig msg",
                     "dgst -sm3 -prverify key -signature sig msg")


@pytest.mark.parametrize("content", [b"", b"\n", b"no key (\n", b"<a>", bytes(range(256)) * 4,
                                     b"0\x82\1\0\2\1", b"-----BEGIN PUBLIC KEY-----\n"])
def test_what_is_no_key_fails_alike(both, content):
    (both.folder / "file").write_bytes(content)
    for line in ["pkey -in file", "pkey -pubin", "x509 -in file"]:
        both.same(line, status=1, stdin=content)
