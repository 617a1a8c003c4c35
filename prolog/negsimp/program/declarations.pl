:- module(negsimp_declarations,
          [ add_type/2,             % +Name, +Alternatives
            declarations_version/1, % -Version
            property_parts/4,       % +Qualified, -Module, -Head, -Plain
            add_property/1,         % +Qualified
            latest_declaration/2,   % +Name, -Declaration
            declared_property/4,    % ?Name, ?Arity, ?Module, ?Property
            has_declarations/2,     % +Name, +Arity
            declared_properties/4   % +Name, +Arity, +Home, -Properties
          ]).
:- use_module('../core').
:- use_module('../plans/cache').
:- use_module(library(lists), [last/2]).

/** <module> Declared types and existence properties

Both are kept as clauses. So a property goes when its file is reloaded, and a
saved state can hand its types to the core again.
*/

:- dynamic declared_type/2.
:- dynamic declared_property/4.             % Name, Arity, Home, Property
:- multifile declared_property/4.

%!  add_type(+Name, +Alternatives:list) is det.

add_type(Name, Alternatives) :-
    with_mutex(negsimp_declarations, add_type_alone(Name, Alternatives)).

add_type_alone(Name, Alternatives) :-
    (   acyclic_term(Name-Alternatives),
        get_flag(negsimp_types_diverged, 0),
        callable(Name),
        latest_declaration(Name, Latest),
        Latest =@= Name-Alternatives
    ->  true
    ;   declare_type_in_core(Name-Alternatives),
        assertz(declared_type(Name, Alternatives)),
        new_version,
        % The core keeps what a transaction may take back, so the clauses cannot show what is a repeat.
        forall(current_transaction(_), flag(negsimp_types_diverged, _, 1))
    ).

latest_declaration(Name, Latest) :-
    functor(Name, Functor, Arity, Kind),
    functor(General, Functor, Arity, Kind),
    findall(General-Alternatives, declared_type(General, Alternatives), All),
    last(All, Latest).

restore_types :-
    forall(declared_type(Name, Alternatives),
           declare_type_in_core(Name-Alternatives)).

:- initialization(restore_types, restore_state).

%!  declarations_version(-Version:integer) is det.
%
%   Changes whenever a type or a property is declared.

declarations_version(Version) :-
    get_flag(negsimp_declarations, Version).

new_version :-
    flag(negsimp_declarations, Version, Version + 1),
    drop_plans.

%!  property_parts(+Qualified, -Module:atom, -Head:callable, -Plain) is det.
%
%   Checks a property. Head is its pattern, which Module resolves, and Plain is
%   the property with no module on that pattern.

property_parts(Qualified, Module, Head, Plain) :-
    strip_module(Qualified, Caller, Property),
    property_trials(Property, 0, _),
    Property =.. [Kind, Pattern|Rest0],
    strip_module(Caller:Pattern, Module, Head),
    (   Kind == complement
    ->  Rest0 = [Other],
        Rest = [Caller:Other]
    ;   Rest = Rest0
    ),
    Plain =.. [Kind, Head|Rest].

%!  add_property(+Qualified) is det.

add_property(Qualified) :-
    property_parts(Qualified, Module, Head, Plain),
    copy_term_nat(Plain, Property),
    functor(Head, Name, Arity, _),
    functor(General, Name, Arity),
    predicate_property(Module:General, implementation_module(Home)),
    Fact = declared_property(Name, Arity, Home, Property),
    (   source_location(File, _),
        current_prolog_flag(sandboxed_load, false),     % Such a file may have no clause of another module.
        prolog_load_context(file, File)
    ->  compile_aux_clauses([negsimp_declarations:Fact]),
        new_version
    ;   declared_property(Name, Arity, Home, Known),
        Known =@= Property
    ->  true
    ;   assertz(Fact),
        new_version
    ).

%!  has_declarations(+Name, +Arity:integer) is semidet.
%
%   Some predicate of this name, in whatever module, has a property.

has_declarations(Name, Arity) :-
    declared_property(Name, Arity, _, _),
    !.

%!  declared_properties(+Name, +Arity:integer, +Home:atom, -Properties:list) is det.
%
%   A declaration may have come before the predicate was defined or imported,
%   so its module is resolved again here.

declared_properties(Name, Arity, Home, Properties) :-
    (   \+ has_declarations(Name, Arity)
    ->  Properties = []
    ;   functor(General, Name, Arity),
        findall(Property,
                ( declared_property(Name, Arity, Module, Property),
                  predicate_property(Module:General, implementation_module(Home))
                ),
                Properties)
    ).
