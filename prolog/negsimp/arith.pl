:- module(negsimp_arithmetic, []).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../negsimp', []).
:- reexport(runtime/exact).

/** <module> Squares, sums and products as constraints over the reals

Numbers are compared by value, and a float stands for the shortest decimal that
prints it. A result is exact where it is rational; where it is not, the variable
gets sound bounds. A term that is not a number makes the constraint fail.

```
?- sq(X, 9r4), type_set(X, real(0, pinf)).
X = 3r2.
```
*/
