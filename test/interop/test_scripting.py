"""Ruby, PHP and Python ask for PEM, and get our formats too."""

import base64
import shutil

import pytest

from harness import ECCWIRE, provider_env, require, run, stock_env
from key_forms import Case

# Each prints the public key of each file in PEM, or a line if it is refused.
SCRIPTS = {
    "ruby": ["-ropenssl", "-e", """ARGV.each do |path|
        print((OpenSSL::PKey.read(File.binread(path)).public_to_pem rescue "refused\\n"))
    end"""],
    "php": ["-r", """foreach (array_slice($argv, 1) as $path) {
        $text = file_get_contents($path);
        $key = openssl_pkey_get_private($text) ?: openssl_pkey_get_public($text);
        echo $key ? openssl_pkey_get_details($key)["key"] : "refused\\n";
    }"""],
    "/usr/bin/python3": ["-c", """
import sys
from cryptography.hazmat.primitives import serialization as s
for path in sys.argv[1:]:
    text = open(path, "rb").read()
    try:
        key = (s.load_pem_private_key(text, None).public_key() if "private" in path[-9:]
               else s.load_pem_public_key(text))
        pem = key.public_bytes(s.Encoding.PEM, s.PublicFormat.SubjectPublicKeyInfo)
        print(pem.decode(), end="")
    except ValueError:
        print("refused")
"""],
}
P384 = Case("p384")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    public = ["dns-ecc", "dns-ecc-rdata", "dns-ecc-key", "dnssec", "xml", "xml11", "jwk", "point"]
    for name in public:
        run(ECCWIRE, "convert", "--to", name, "--out", folder / name, stdin=P384.public())
    run(ECCWIRE, "convert", "--to", "bind", "--private", "--out", folder / "bind.private",
        stdin=P384.private())
    (folder / "base64").write_bytes(base64.b64encode((folder / "xml").read_bytes()))
    return sorted(folder.iterdir())


@pytest.mark.parametrize("program", SCRIPTS)
def test_a_language_reads_every_format_unless_input_is_pem(program, files, tmp_path):
    require(shutil.which(program), program)
    (tmp_path / "pem").write_bytes(P384.public())

    def read(env):
        return run(program, *SCRIPTS[program], *files, tmp_path / "pem", env=env).stdout

    def ours(**settings):
        env = provider_env(ECCWIRE_CURVE="P-384", LSAN_OPTIONS="detect_leaks=0", **settings)
        env["OPENSSL_CONF"] = env.pop("OPENSSL_MODULES") + "/provider.cnf"  # Python needs legacy.so
        return env

    assert read(ours()) == P384.public() * (len(files) + 1)
    assert read(ours(ECCWIRE_INPUT="pem")) == read(stock_env())
    assert read(stock_env()) == b"refused\n" * len(files) + P384.public()
