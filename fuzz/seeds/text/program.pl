:- declare_type(tree(T), [leaf, node(tree(T),T,tree(T))]).
:- declare_existence_property(es(root(o([(1,integer(minf,-1)), (2,integer(1,pinf))]), i(integer)), [1,2])).
/* a rule */ p(X) :- neg_forall(q(X, _Y), r(_Y)) ; X in 1..3 -> true.
greeting --> [hello], "x", \+ name, {true}.
