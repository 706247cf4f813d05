// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/theorem.hpp"
#include "obligations/theories/schema.hpp"

#include <optional>

namespace uriel::obligations::kernel {

/// The rules of logic. Each takes its conclusion, `H |- G`, and throws `Refused` when a side
/// condition fails. A name that a rule makes has a serial number above all of the sequent's, so it
/// is fresh by construction, and the same in every run; its stem only tells what it is for.
class Rules {
public:
    /// G is among H, or follows from it by reflexivity and a few steps on `&`, `or` and `=>`.
    static std::optional<Theorem> assume(const Sequent& sequent);

    /// K |- G, where each of K is among H. What holds with fewer hypotheses holds with more.
    static Inference weaken(const Sequent& sequent, const Terms& kept);
    /// H |- L  and  H, L |- G.
    static Inference cut(const Sequent& sequent, Term lemma);

    /// H, not G |- C1 or ... or Cn,  and  H, Ci |- G for each i. Were G false, some case would
    /// hold, and in each G is true.
    static Inference cases(const Sequent& sequent, const Terms& conditions);
    /// H, not G |- W1 or ... or Wn,  and  H |- not Wi for each i: the ways in which G could fail.
    static Inference ways(const Sequent& sequent, const Terms& failures);
    /// H |- not (C & D[true/C])  and  H |- not (not C & D[false/C]), where D denies G. C has no
    /// loose variable, so it has one truth value wherever it stands.
    static Inference on_condition(const Sequent& sequent, Term condition);

    /// Takes `&`, `=>` and `forall` off the goal: a premise for each conjunct, with its antecedents
    /// as the local hypotheses and fresh names for its variables. H is shared among them. Unless
    /// `apart`, the goal stays whole. Each step can be reversed, so values that falsify a premise
    /// falsify the conclusion.
    static Inference split(const Sequent& sequent, bool apart = true);
    /// H, R(t) => P(t) |- G, where `forall x | R @ P` is among H.
    static Inference instantiate(const Sequent& sequent, Term quantifier, const Terms& values);
    /// Puts R(w) & P(w), with w fresh, for the hypothesis `exists x | R @ P`. That may stand under
    /// one `forall` whose variables it does not mention: one witness then serves for all of them,
    /// and no type is empty.
    static Inference choose(const Sequent& sequent, Term hypothesis, std::string_view stem);
    /// H[x/t] |- G[x/t], with a fresh x for each term t. The conclusion is an instance.
    static Inference generalise(const Sequent& sequent, const Terms& terms, std::string_view stem);

    /// For the goal `forall x | R @ P` and an integer M over its variables, with a fresh x:
    ///     H, R(x), (forall y | 0 <= M(y) < M(x) @ R(y) => P(y)) |- P(x).
    /// Among the counterexamples with M >= 0 one would have the least M, and the premise excludes
    /// it. So there are none, and the hypothesis is then true of every x.
    static Inference induction(const Sequent& sequent, Term measure);
    /// H, S(t) |- G, for a schema S that holds of its subject t, or its two, in any form.
    static Inference schema(const Sequent& sequent, const Schema& row, Term subject,
                            std::optional<Term> second = std::nullopt);
    /// H, L |- G, for a lemma or an axiom L of the theory. The theorem then depends on it.
    static Inference statement(const Sequent& sequent, std::size_t position);

    /// Believes the sequent on the word of something outside the kernel, and says so.
    static Theorem oracle(const Sequent& sequent, std::string name);
};

/// `not G`, without a double negation.
Term denial_of(Term goal);

} // namespace uriel::obligations::kernel
