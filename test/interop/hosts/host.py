"""Uses each file named on standard input as a key, and prints what came of each step."""

import contextlib
import sys
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

READERS = {".key": lambda data: serialization.load_pem_private_key(data, None),
           ".crt": lambda data: x509.load_pem_x509_certificate(data).public_key()}
ECDSA = ec.ECDSA(hashes.SHA256())
STEPS = {
    "read": lambda key, public: type(key).__name__,
    "write": lambda key, public: public.public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo).hex(),
    "point": lambda key, public: public.public_numbers().x,
    "sign": lambda key, public: public.verify(key.sign(b"text", ECDSA), b"text", ECDSA),
    "derive": lambda key, public: key.exchange(ec.ECDH(), public).hex(),
}

for path in map(Path, sys.stdin.read().splitlines()):
    with contextlib.suppress(Exception):
        key = READERS.get(path.suffix, serialization.load_pem_public_key)(path.read_bytes())
        public = key.public_key() if path.suffix == ".key" else key
        for name, step in STEPS.items():
            with contextlib.suppress(Exception):
                print(path, name, step(key, public))
print("done")
