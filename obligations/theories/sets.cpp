// Set theory among the other theories. The facts are those of `obligations/sets`, as formulas that
// the normaliser takes like any other, so the other schemas see the terms that they bring in.
#include "obligations/sets/lemmas/lemmas.hpp"
#include "obligations/theories/schema.hpp"

namespace uriel::obligations {
namespace {

using logic::sets::SetOp;

/// With no knowledge of any name, so that what it gives is true whatever the names mean.
class SetTheory {
public:
    SetTheory() { unfolder.allow(steps); }

    sets::Unfolder unfolder{sets::Knowledge()};
    const Terms no_facts;
    sets::Lemmas lemmas{unfolder, no_facts};

private:
    static constexpr std::size_t steps = 150'000;
};

/// A `Named` term means its first operand; here its name would only hide that.
Term unmarked(const Terms& formulas) {
    return logic::rewrite(logic::conjunction(formulas),
                          [](Term part) { return is(part, SetOp::Named) ? part[0] : part; });
}

/// x : A \/ B  <=>  x : A or x : B, and so on: each operator's definition, and extensionality.
Term by_members(Term predicate, Term /*same*/) {
    SetTheory theory;
    sets::Unfolder& unfolder = theory.unfolder;
    const Term meaning = unmarked(
        {predicate.is(Op::Eq) ? unfolder.unfold_set_equation(unfolder.reduce(predicate[0]),
                                                             unfolder.reduce(predicate[1]), true)
                              : unfolder.unfold(predicate)});
    return meaning == predicate ? nothing() : logic::iff(predicate, meaning);
}

/// card({x}) = 1, and so on; and a sum over `a..b` is one over `a <= i <= b`.
Term by_form(Term term, Term /*same*/) {
    const Term reduced = SetTheory().unfolder.reduce(term);
    Term fact = unmarked({logic::equal(term, reduced)});
    fact = fact[0] == fact[1] ? nothing() : fact;
    if (sets::is_sum_or_product(reduced) && is(reduced.range()[1], SetOp::Interval)) {
        const Term ends = reduced.range()[1];
        const Term index = reduced.range()[0];
        const Term range = logic::at_most(ends[0], index) && logic::at_most(index, ends[1]);
        fact = fact && unmarked({logic::equal(term, logic::binder(reduced.op(), reduced.bindings(),
                                                                  range, reduced.body()))});
    }
    return fact;
}

Term reduced_subject(SetTheory& theory, Term term) {
    return is(term, SetOp::Finite) ? sets::finite(theory.unfolder.reduce(term[0]))
                                   : theory.unfolder.reduce(term);
}

/// The row of `sets::Lemmas` for the subject.
Term lemmas_about(Term term, Term /*same*/) {
    SetTheory theory;
    const Term subject = reduced_subject(theory, term);
    const bool has_row = is(subject, SetOp::Finite) || !sets::is_formula(subject);
    return has_row ? unmarked(theory.lemmas.about(subject, sets::Detail::Usual)) : nothing();
}

Term lemmas_relating(Term left, Term right) {
    if (!(left < right) || left.op() != right.op()) {
        return nothing();
    }
    SetTheory theory;
    const Term first = reduced_subject(theory, left);
    return unmarked(theory.lemmas.relating(first, reduced_subject(theory, right)));
}

} // namespace

std::vector<Schema> set_schemas() {
    using enum Subject;
    return {
        // The definition of the predicate, which `sets::Unfolder` gives as an equivalent formula.
        {"a predicate on sets, by their members", 0, SetPredicate, {}, by_members},
        // t = t', where `sets::Unfolder` reduces t to t'.
        {"a term of set theory, by its form", 0, SetTerm, {}, by_form},
        // The rows of `obligations/sets/lemmas/rows.cpp`, each with its own reason there.
        {"set theory's lemmas about a term", 1, SetTerm, {}, lemmas_about},
        // Likewise.
        {"set theory's lemmas about finiteness", 2, SetPredicate, {}, lemmas_about},
        // Likewise.
        {"set theory's lemmas about two terms", 2, SetTerm, SetTerm, lemmas_relating},
    };
}

} // namespace uriel::obligations
