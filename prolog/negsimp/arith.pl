:- module(negsimp_arith,
          [ sq/2,                   % ?Root, ?Square
            add/3,                  % ?A, ?B, ?Sum
            mul/3                   % ?A, ?B, ?Product
          ]).
:- use_module('../negsimp', []).
:- use_module(post).

/** <module> Squares, sums and products as constraints over the reals

Numbers are compared by value, and a float stands for the shortest decimal that
prints it. A result is exact where it is rational; where it is not, the variable
gets sound bounds. A term that is not a number makes the constraint fail.

```
?- sq(X, 9r4), type_set(X, real(0, pinf)).
X = 3r2.
```
*/

%!  sq(?Root:number, ?Square:number) is semidet.

sq(Root, Square) :-
    tell(arithmetic(sq(Root, Square)), post, []).

%!  add(?A:number, ?B:number, ?Sum:number) is semidet.

add(A, B, Sum) :-
    tell(arithmetic(add(A, B, Sum)), post, []).

%!  mul(?A:number, ?B:number, ?Product:number) is semidet.

mul(A, B, Product) :-
    tell(arithmetic(mul(A, B, Product)), post, []).
