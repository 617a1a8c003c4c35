:- module(negsimp_arith,
          [ sq/2,                   % ?Root, ?Square
            add/3,                  % ?A, ?B, ?Sum
            mul/3                   % ?A, ?B, ?Product
          ]).
:- use_module(post).

/** <module> sq/2, add/3 and mul/3, which answers may call whether or not a program has imported them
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
