neg((sq(X, Y:real(open(0),pinf)), \+ - 1 = -1, _ #= 0'a + 0xff*1r3 mod 2, {A >= 1.5e-3}, neg_eq(_B, f(), [])),
    [X, 'café\n\x41\', "s""", `c`, 1.0Inf, 1.5NaN, 16'ff, 1_000, - (-), a:b:c, [](1), (a | b) | T]). % end
