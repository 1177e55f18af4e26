\\ Writes the keys under extensions/ and worst/. Run it here: gp -q -s 1G keys.gp
\\ The curves are defined over GF(P), which makes their points countable, and then scaled, so that
\\ A and B are of full size.
setrand(4050);

octets(n) = my(v = digits(n, 256), l = if (#v > 64, ceil(#v / 16) * 16, #v)); \
  concat([if (l > 64, l / 16 + 60, l)], concat(vector(l - #v), v));
packed(f, p) = octets(subst(lift(f), variable(f + 0 * 'w), 2 ^ (logint(p - 1, 2) + 1)));
element(e) = packed(e.pol, e.p);

save(name, remark, key) =
{
  my(file = fileopen(Str(name, ".zone"), "w"), rdata = concat([1, 0, 3, 4], key));
  filewrite(file, Str("; ", remark));
  filewrite(file, Str("example. IN DNSKEY \\# ", #rdata, " ", concat([strprintf("%02x", o) | o <- rdata])));
  fileclose(file);
}

model(p, a, b) = if (p == 2, [1, a, 0, 0, b], p == 3, [0, a, 0, 0, b], [a, b]);

\\ [A, B, degree, Q, cofactor] for a degree as near the given one as can be found.
subfield_curve(p, degree, slack) =
{
  forstep (d = degree, 2, -1,
    for (try = 1, if (p < 20, 40, 1500),
      my(a = random(p), b = random(p), E = ellinit(model(p, a, b), ffgen(p)), t, count, q);
      if (E == [], next);
      t = p + 1 - ellcard(E);
      count = p ^ d + 1 - trace(Mod('x, 'x ^ 2 - t * 'x + p) ^ d);
      q = vecmax(factor(count / (p + 1 - t), 2 ^ 16)[, 1]);
      if (count / q < p * 2 ^ slack && ispseudoprime(q), return ([a, b, d, q, count / q]))));
}

point(E, cofactor) = element(ellmul(E, random(E), cofactor)[1]);

\\ FMT=1, with a dense polynomial.
dense(name, p, degree, slack) =
{
  my([a, b, d, q, h] = subfield_curve(p, degree, slack), f, g, u, E);
  until (polisirreducible(f), f = Mod(1, p) * ('w ^ d + Pol(vector(d, i, random(p)), 'w)));
  g = ffgen(f, 'w);
  u = random(g);
  [a, b] = if (p == 2, [a + u + u ^ 2, b + 0 * g], [a * u ^ if (p == 3, 2, 4), b * u ^ 6]);
  E = ellinit(model(p, a, b));
  save(name, Str("GF(", p, "^", d, ") with a dense polynomial"),
       concat([if (p == 2, [8], concat([72 + 2 * (p == 3)], octets(p))), packed(f, p), octets(q),
               element(a), element(b), point(E, h), point(E, h)]));
}

\\ FMT=2 with the longest searches that a sweep found. These keys are refused only at G.
implicit(p, d) =
{
  save(Str("worst/implicit-", p, "-", d), Str("GF(", p, "^", d, ") with the implicit polynomial"),
       concat([[80 + 2 * (p == 3)], octets(p), [d \ 256, d % 256], octets(nextprime(2 ^ 400)),
               octets(2 ^ 700 + 1), octets(1), octets(1), octets(1)]));
}

\\ The longest chain for Tonelli and Shanks. y^2 = x^3 + B has P + 1 points if P = 2 mod 3.
two_adic() =
{
  my(p, q, E, b = 5);
  forstep (k = 2 ^ 40 + 1, oo, 2,
    p = k * 2 ^ 982 + 1;
    q = (p + 1) / 6;
    if (p % 3 == 2 && gcd(p * q, 510510) == 1 && ispseudoprime(p) && ispseudoprime(q), break));
  E = ellinit([0, b], ffgen(p, 'w));
  save("worst/prime-two-adic", "GF(P) with 2^982 dividing P - 1",
       concat([[64], octets(p), octets(q), [0], octets(b), point(E, 6), point(E, 6)]));
}

dense("extensions/p3", 3, 161, 24);
dense("extensions/p7", 7, 91, 30);
dense("extensions/p131", 131, 36, 24);
dense("extensions/p7507", 7507, 19, 8);
dense("extensions/p11003", 11003, 19, 8);
dense("extensions/p524287", 524287, 13, 8);
dense("extensions/p36-bit", precprime(2 ^ 36), 7, 8);
dense("extensions/p85-bit", precprime(2 ^ 85), 3, 8);
dense("worst/dense-2", 2, 1024, 30);
dense("worst/dense-3", 3, 646, 40);
dense("worst/dense-5", 5, 441, 40);
dense("worst/dense-3697", 3697, 86, 30);
dense("worst/dense-16411", 16411, 73, 30);
dense("worst/dense-65-bit", nextprime(2 ^ 64), 15, 30);
two_adic();
implicit(3, 577);
implicit(66721, 61);
quit
