% The pack's `make check`: it needs nothing but swipl.

:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).

main :-
    findall(X, ( neg(member(X, [a,b])), member(X, [a,b,c]) ), [c]),
    findall(Y, ( neg((sq(Root, Y:real(open(0),pinf)), add(Root, U, -1)), [Root:real(-20,20), U:real(0,pinf)]),
                 member(Y, [1r4, 1, 2, 400, 441])
               ),
            [1r4, 441]),
    writeln('negsimp works').
