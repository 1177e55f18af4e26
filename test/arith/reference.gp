\\ What PARI/GP says of seeded random fields and curves. Each line is a word and hexadecimal
\\ numbers; elements and polynomials are radix-P integers.
setrand(20070301);

emit(word, numbers) = print(word, concat([strprintf(" %x", n) | n <- numbers]));
number(e) = subst(e.pol, 'w, e.p);
element(n, g) = subst(Pol(digits(n, g.p)), 'x, g) + 0 * g;
size(g) = g.p ^ g.f;
modulus(g) = if (g.f == 1, 0, subst(g.mod, 'w, g.p));
polynomial(p, d, tail) = Mod(1, p) * ('x ^ d + Pol(digits(tail, p)));
prime_of(bits) = randomprime([2 ^ (bits - 1), 2 ^ bits]);

\\ A field whose polynomial has at most `terms` coefficients below the leading one.
field(p, d, terms) =
{
  my(f);
  if (d == 1, return (ffgen(p, 'w)));
  until (polisirreducible(f), f = polynomial(p, d, random(p ^ min(terms, d))));
  ffgen(f, 'w);
}

solvable(a) = if (a.p == 2, trace(a) == 0, issquare(a));

operations(g) =
{
  my(q = size(g), values = concat([0, 1, q - 1, q - 2, (q - 1) \ 2], vector(4, i, random(q))));
  emit("field", [g.p, modulus(g)]);
  foreach (values, m,
    foreach ([q - 1, random(q)], n,
      my(a = element(m, g), b = element(n, g));
      emit("operations", [m, n, number(a + b), number(a - b), number(a * b), number(a ^ 2),
                          if (a == 0, 0, number(1 / a)), solvable(a)])));
}

\\ Equations are numbered as in enum ec_equation.
model(equation, a, b, c) =
  [[0, 0, 0, a, b], [0, a, 0, 0, b], [1, a, 0, 0, b], [0, 0, c, a, b]][equation + 1];
equations(g) = if (g.p == 2, [2, 3], g.p == 3, [0, 1], [0]);

\\ A random curve, with a given A unless that is []: [E, its words for the tests].
curve(g, equation, given) =
{
  my(E = [], a, b, c);
  while (E == [],
    a = if (given === [], random(g), given + 0 * g);
    b = random(g);
    c = if (equation == 3, random(g), 0 * g);
    E = ellinit(model(equation, a, b, c), g));
  [E, [g.p, modulus(g), equation, number(a), number(b), number(c)]];
}

coordinates(P) = [number(P[1]), number(P[2])];

multiples(g, equation, given) =
{
  my([E, words] = curve(g, equation, given), P = random(E), k = random(2 ^ 90), l = random(2 ^ 90));
  emit("multiples", concat([words, coordinates(P), [k, l], coordinates(ellmul(E, P, k)),
                            coordinates(ellmul(E, P, k + l)), coordinates(ellmul(E, P, 2 * k))]));
}

\\ A curve with an odd prime order of at least `least`, all of its subgroup, and all other points.
toy(g, equation, least, cofactor, given) =
{
  my(E, words, count, q = 1, G = [0], inside);
  until (q >= least && (count / q) % q && (cofactor == 0 || count / q == cofactor),
    [E, words] = curve(g, equation, given);
    count = ellcard(E);
    q = if (count > 1, vecmax(factor(count)[, 1]), 1));
  while (G == [0], G = ellmul(E, random(E), count / q));
  emit("toy", concat([words, coordinates(G), [q, count / q]]));
  inside = vector(q - 1, k, coordinates(ellmul(E, G, k)));
  emit("inside", concat(inside));
  inside = Set(inside);
  emit("outside", concat([[count - q], [n | m <- [0 .. size(g) - 1];
    y <- ellordinate(E, element(m, g)); n <- [m, number(y)], !setsearch(inside, [m, number(y)])]]));
}

\\ The first irreducible polynomial in the DNS draft's order, by its definition.
implicit(p, d, start) =
{
  for (rank = start, oo,
    my(f = Mod(1, p) * ('x ^ d + Pol([if (r % 2, (r + 1) / 2, -r / 2) | r <- digits(rank, p)])));
    if (polisirreducible(f), return (emit("implicit", [p, d, subst(lift(f), 'x, p)]))));
}

{
  my(fields = List());
  foreach ([2, 3, 61, 64, 65, 128, 160, 192, 200, 201, 252, 253, 256, 257, 320, 356, 357, 384, 408,
            409, 448, 512, 513, 521, 564, 565, 576, 577, 1024], bits,
    listput(fields, field(if (bits == 2, 3, prime_of(bits)), 1, 1)));
  \\ The greatest primes of each kernel, and some with a long power of two in P - 1.
  foreach ([192, 200, 252, 256, 356, 408, 512, 521, 564, 576], bits,
    listput(fields, field(precprime(2 ^ bits), 1, 1)));
  foreach ([2 ^ 224 - 2 ^ 96 + 1, 3 * 2 ^ 189 + 1, 2 ^ 256 - 2 ^ 224 + 2 ^ 192 + 2 ^ 96 - 1,
            2 ^ 256 - 2 ^ 32 - 977, 2 ^ 384 - 2 ^ 128 - 2 ^ 96 + 2 ^ 32 - 1], p,
    listput(fields, field(p, 1, 1)));
  foreach ([2, 3, 63, 64, 65, 127, 128, 163, 192, 233, 256, 283, 384, 409, 512, 571, 576, 577], d,
    foreach ([16, 90, d], terms, listput(fields, field(2, d, terms))));
  foreach ([[3, 2], [3, 32], [3, 97], [3, 128], [3, 143], [3, 149], [3, 161], [3, 177], [5, 33],
            [5, 64], [5, 65], [7, 91], [17, 43], [127, 36], [131, 36],
            [131, 17], [251, 16], [251, 32], [7499, 19], [7523, 19], [23167, 2], [32749, 2],
            [65537, 16], [2 ^ 31 - 1, 7], [2 ^ 31 - 1, 8], [precprime(2 ^ 51), 5], [precprime(2 ^ 51), 24],
            [nextprime(2 ^ 51), 4], [16411, 25], [precprime(2 ^ 30), 8], [2 ^ 64 - 59, 4], [2 ^ 64 + 13, 3], [2 ^ 128 - 159, 2],
            [prime_of(170), 3], [prime_of(512), 2]], shape,
    foreach ([9, shape[2]], terms, listput(fields, field(shape[1], shape[2], terms))));

  foreach (fields, g,
    operations(g);
    if (size(g) > 2 ^ 60,
      foreach (equations(g), equation, multiples(g, equation, []));
      if (g.p > 3, multiples(g, 0, 0); multiples(g, 0, -3))));

  toy(field(3, 1, 1), 0, 3, 0, []);
  toy(field(5, 1, 1), 0, 3, 0, []);
  foreach ([[], 0, 1, -3], a, toy(field(31, 1, 1), 0, 13, 0, a));
  toy(field(61, 1, 1), 0, 11, 4, []);
  toy(field(67, 1, 1), 0, 67, 1, []);
  toy(field(139, 1, 1), 0, 131, 1, []);
  toy(field(163, 1, 1), 0, 131, 1, 0); \\ with an endomorphism
  toy(field(211, 1, 1), 0, 131, 1, 0);
  toy(field(281, 1, 1), 0, 131, 2, []);
  toy(field(5, 3, 3), 0, 29, 0, []);
  toy(field(13, 2, 2), 0, 131, 1, []);
  toy(field(3, 3, 3), 0, 19, 0, []);
  toy(field(3, 5, 5), 0, 131, 0, []);
  toy(field(3, 4, 4), 1, 23, 0, []);
  toy(field(3, 5, 5), 1, 67, 3, []);
  toy(field(2, 2, 2), 2, 3, 0, []);
  foreach ([[], 0, 1], a, toy(field(2, 7, 7), 2, 29, 0, a));
  toy(field(2, 8, 8), 2, 131, 2, []);
  toy(field(2, 6, 6), 3, 13, 0, []);
  toy(field(2, 7, 7), 3, 113, 0, []);

  foreach ([[2, 2], [2, 8], [2, 64], [2, 233], [2, 400], [3, 2], [3, 27], [3, 100], [5, 5], [5, 48],
            [5, 126], [7, 9], [7, 28], [7, 99], [13, 12], [17, 75], [131, 4], [131, 13], [41, 21], [61, 31], [109, 28], [241, 41], [2 ^ 31 - 1, 6], [2 ^ 89 - 1, 2]], shape,
    implicit(shape[1], shape[2], 0));
  \\ Every element is a cube here, so no X^3 + K is irreducible.
  implicit(2 ^ 127 + 45, 3, 2 ^ 127 + 45);

  foreach ([[2, 6], [2, 70], [3, 4], [3, 36], [251, 6], [2 ^ 61 - 1, 4], [2 ^ 89 - 1, 6]], shape,
    my([p, d] = shape, half = field(p, d / 2, d).mod, other = field(p, d / 2, d).mod);
    foreach (concat([Mod(1, p) * half ^ 2, Mod(1, p) * half * other],
                    vector(25, i, subst(polynomial(p, d, random(p ^ d)), 'x, 'w))), f,
      emit("irreducible", [p, subst(lift(f), 'w, p), polisirreducible(f)])));
}
quit
