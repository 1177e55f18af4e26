"""eccwire domain, and bare parameters. The vectors give the curves, and PARI/GP checks each G."""

import json
import shutil

import pytest

from command import PUBLIC, VALID, eccwire, refusal, shown, unarmour
from harness import VECTORS, provider_env, require, run

ALTERNATE = ("y^2 = x^3 + A*x^2 + B", "y^2 + C*y = x^3 + A*x + B")
TOY = {"p": "23", "a": "1", "b": "1", "order": "7", "cofactor": "4"}  # 28 points, by hand
K163 = {"p": "2", "polynomial": "X^163 + X^7 + X^6 + X^3 + 1", "a": "1", "b": "1",
        "order": "0x4000000000000000000020108a2e0cc0d99f8a5ef", "cofactor": "2"}
DOMAIN = ("p", "degree", "polynomial", "equation", "a", "b", "c", "order", "cofactor")
# Whether (x, y), given as radix-P integers, has order Q on the curve, and the lesser of its two y.
GP_CHECK = """
check(p, f, kind, a, b, c, q, x, y) = {
  my(t = if (f, ffgen(Mod(1, p) * Pol(digits(f, p))), ffgen(p)));
  my(element = n -> if (f, subst(Pol(digits(n, p)), 'x, t), n) + 0 * t);
  my([A, B, C, X, Y] = apply(element, [a, b, c, x, y]));
  my(E = ellinit([[0,0,0,A,B], [0,A,0,0,B], [1,A,0,0,B], [0,0,C,A,B]][kind]));
  print(ellisoncurve(E, [X, Y]) && ellmul(E, [X, Y], q) == [0] &&
        y < subst(ellneg(E, [X, Y])[2].pol, variable(t.pol + 0 * t.mod), p));
}
"""


def words_of(values):
    return [word for name, value in values.items() if value is not None
            for word in ([f"--{name}"] if value is True else [f"--{name}", value])]


def domain(**values):
    return eccwire("domain", *words_of(values))


def case_of(name):
    return json.loads((VECTORS / name / "case.json").read_text())


def values_as_shown(name):
    lines = eccwire("show", VECTORS / name / "key.zone").stdout.decode().splitlines()
    facts = {label: value.strip() for label, _, value in (line.partition(":") for line in lines)}
    return {"alternate": facts["equation"] in ALTERNATE or None,
            **{part: facts.get(part) for part in DOMAIN if part not in ("degree", "equation")}}


def gp_call(case, generator):
    equations = ["Z^2 = W^3 + A*W + B", "Z^2 = W^3 + A*W^2 + B", "Z^2 + W*Z = W^3 + A*W^2 + B",
                 "Z^2 + C*Z = W^3 + A*W + B"]
    numbers = [case["field"]["p"], case["polynomial"], str(equations.index(case["equation"]) + 1),
               case["a"], case["b"], case["c"], case["q"], generator["x"], generator["y"]]
    return f"check({', '.join('0x' + (number or '0') for number in numbers)})\n"


def test_each_vectors_curve_gets_a_generator_that_pari_accepts():
    require(shutil.which("gp"), "gp")
    script = GP_CHECK
    for name in VALID:
        case, done = case_of(name), domain(**values_as_shown(name))
        made, = shown(stdin=done.stdout)
        assert [made.get(part) for part in ("a", "b", "c", "order", "cofactor")] == \
            [case[part] for part in ("a", "b", "c", "q", "cofactor")], name
        assert (b"supersingular" in done.stderr) == ("supersingular" in case["weak"]), name
        script += gp_call(case, made["generator"])
    script += gp_call(case, {"x": made["generator"]["x"], "y": "1"})
    verdicts = run("gp", "-q", "-f", "-s", "64M", stdin=script.encode()).stdout.split()
    assert verdicts == [b"1"] * len(VALID) + [b"0"]


def test_the_generator_is_random_and_of_the_subgroup():
    points = {tuple(shown(stdin=domain(**TOY).stdout)[0]["generator"].values()) for _ in range(16)}
    assert len(points) > 1 and points <= {("5", "4"), ("d", "7"), ("11", "3")}


@pytest.mark.parametrize("name", ["bin-implicit", "p3-implicit", "m31-implicit"])
def test_a_degree_alone_is_the_implicit_polynomial(name):
    values = values_as_shown(name)
    made = domain(**{**values, "polynomial": str(case_of(name)["field"]["degree"])})
    assert shown(stdin=made.stdout)[0]["polynomial"] == values["polynomial"]


def test_every_spelling_gives_the_same_curve():
    def curve(values):
        made, = shown(stdin=domain(**values).stdout)
        return [made.get(part) for part in DOMAIN]

    for name in "p256", "p7-binomial":
        key, = shown(VECTORS / name / "key.zone")
        expected = [key.get(part) for part in DOMAIN]
        numbers = {part: key[part] for part in ("p", "a", "b", "order", "cofactor")}
        assert curve({**numbers, "polynomial": key["polynomial"]}) == expected
        decimal = {part: str(int(digits, 16)) for part, digits in numbers.items()}
        others = {"a": "-3"} if name == "p256" else {"polynomial": "x^81-5"}
        assert curve({**decimal, **others}) == expected


@pytest.mark.parametrize("base, change, status, words", [
    (TOY, {"p": "25"}, 1, "--p: P is not prime"),
    (TOY, {"p": "1"}, 2, "--p: P is not prime"),
    (TOY, {"p": "2"}, 2, "--polynomial F is missing"),
    (TOY, {"p": "2 3"}, 2, "--p: a digit is expected at character 2"),
    (TOY, {"a": "23"}, 1, "--a: A is out of range"),
    (TOY, {"a": "0", "b": "0"}, 1, "singular"),
    (TOY, {"order": "14", "cofactor": "2"}, 1, "--order: the order Q is not prime"),
    (TOY, {"cofactor": "40"}, 1, "--cofactor"),
    (TOY, {"cofactor": "0"}, 2, "--cofactor"),
    (TOY, {"cofactor": None}, 2, "--cofactor H is missing"),
    (TOY, {"alternate": True}, 2, "only P = 2 and P = 3"),
    (TOY, {"c": "1"}, 2, "--c goes only with"),
    (K163, {"alternate": True}, 2, "--c C is missing"),
    (K163, {"b": "X"}, 1, "is not the number of points"),
    (K163, {"polynomial": "X^163 + X + 1"}, 1, "--polynomial: the field polynomial is reducible"),
    (K163, {"polynomial": "X^163 + X^163"}, 2, "two terms of degree 163"),
    (K163, {"polynomial": "X^163 + 2"}, 2, "not below P"),
    (K163, {"polynomial": "X^163 X"}, 2, "+ or - is expected at character 7"),
    (K163, {"polynomial": "X^99999999999999999999"}, 2, "limit"),
    (K163, {"polynomial": "2000"}, 1, "[limit]"),
    (K163, {"polynomial": "0"}, 1, "degree 0"),
])
def test_refusals_name_the_flag(base, change, status, words):
    assert words in refusal("domain", *words_of({**base, **change}), status=status)


def test_notes_name_a_small_order_and_nothing_else():
    assert b"Q has only 3 bits" in domain(**TOY).stderr
    assert domain(**K163).stderr == b""


@pytest.mark.parametrize("name", ["prime-cofactor", "sect233k1", "p7-binomial", "bin-alt-eq"])
def test_openssl_makes_keys_from_the_parameters(name, tmp_path):
    parameters = tmp_path / "parameters.pem"
    domain(**values_as_shown(name), out=parameters)
    is_standard = name in ("prime-cofactor", "sect233k1")
    for env in [provider_env()] + [None] * is_standard:
        key = run("openssl", "genpkey", "-paramfile", parameters, env=env).stdout
        assert shown(stdin=key)[0]["generator"] == shown(parameters)[0]["generator"]
    if is_standard:
        run("openssl", "ecparam", "-in", parameters, "-check", "-noout")


@pytest.mark.parametrize("flags", [[], ["-param_enc", "explicit"], ["-outform", "der"],
                                   ["-param_enc", "explicit", "-outform", "der"]], ids=str)
def test_openssls_own_parameters(flags):
    parameters = run("openssl", "ecparam", "-name", "brainpoolP320r1", *flags).stdout
    described, = shown(stdin=parameters)
    assert (described["curve"], described["point"]) == ("brainpoolP320r1", None)
    key = eccwire("keygen", "--like", "-", stdin=parameters).stdout
    written = run("openssl", "ec", "-param_out", "-outform", "der", stdin=key).stdout
    assert written == (parameters if "der" in flags else unarmour(parameters))
    assert "[no-key]" in refusal("convert", "--to", "pem", stdin=parameters)


def test_parameters_before_a_key_are_no_second_key():
    parameters = run("openssl", "ecparam", "-name", "prime256v1").stdout
    key, = shown(stdin=parameters + PUBLIC.read_bytes())
    assert key["point"] is not None
