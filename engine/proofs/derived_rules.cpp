#include "engine/proofs/derived_rules.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

#include <utility>

namespace uriel::engine::proofs {

using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::kernel::Inference;
using obligations::kernel::require;

namespace {

/// Fresh names for those of the quantifier's variables that get no value.
Terms left_over(Term quantifier, std::size_t values) {
    const Terms all = logic::open(quantifier).variables;
    return {all.begin() + static_cast<std::ptrdiff_t>(values), all.end()};
}

Terms followed_by(std::span<const Term> values, const Terms& more) {
    Terms all(values.begin(), values.end());
    all.append_range(more);
    return all;
}

} // namespace

Theorem evident(const Sequent& sequent) {
    std::optional<Theorem> theorem = Rules::assume(sequent);
    require(theorem.has_value(), "a formula was taken to be known, and is not");
    return std::move(*theorem);
}

void establish(Reduction& reduction, Term formula, const Rest& proof) {
    Inference cut = Rules::cut(reduction.open(), formula);
    Theorem lemma = proof(cut.premises().front());
    reduction.then(std::move(cut), {std::move(lemma)});
}

Theorem finish(const Reduction& reduction, const Rest& proof) {
    return reduction.conclude(proof(reduction.open())).value();
}

// The kernel's `split` would go on to take `B` apart, but it leaves `B or B` whole.
Theorem by_implication(const Sequent& sequent, const Rest& rest) {
    const Term consequent = sequent.goal[1];
    const Term whole = logic::make(Op::Or, {consequent, consequent});
    Reduction reduction(sequent);
    establish(reduction, logic::make(Op::Implies, {whole, consequent}));
    establish(reduction, logic::make(Op::Implies, {sequent.goal[0], whole}),
              [&](const Sequent& guarded) {
                  Reduction inside(guarded);
                  inside.then(Rules::split(guarded));
                  establish(inside, consequent, rest);
                  return finish(inside, evident);
              });
    return finish(reduction, evident);
}

// An induction on a constant, whose hypothesis says nothing.
Theorem by_generality(const Sequent& sequent, const RestWithNames& rest) {
    const Inference step = Rules::induction(sequent, logic::numeral(0));
    return step.conclude({rest(step.premise(), step.names())});
}

Term instance_of(Term formula, std::span<const Term> values) {
    if (values.empty()) {
        return formula;
    }
    if (formula.is(Op::Implies)) {
        return logic::make(Op::Implies, {formula[0], instance_of(formula[1], values)});
    }
    require(formula.is(Op::Forall), "an instance has too many values");
    const std::size_t count = formula.bindings().size();
    if (values.size() < count) {
        const Terms others = left_over(formula, values.size());
        const logic::OpenedBinder opened = logic::open(formula, followed_by(values, others));
        return logic::bind(Op::Forall, others, opened.range, opened.body);
    }
    const logic::OpenedBinder opened = logic::open(formula, values.first(count));
    return instance_of(logic::implies(opened.range, opened.body), values.subspan(count));
}

Theorem by_instance(const Sequent& sequent, Term formula, std::span<const Term> values) {
    if (values.empty()) {
        return evident(sequent);
    }
    if (formula.is(Op::Implies)) {
        return by_implication(sequent, [&](const Sequent& inside) {
            Reduction reduction(inside);
            establish(reduction, formula[1]);
            return reduction.conclude(by_instance(reduction.open(), formula[1], values)).value();
        });
    }
    const std::size_t count = formula.bindings().size();
    if (values.size() < count) {
        return by_generality(sequent, [&](const Sequent& inside, const Terms& others) {
            return by_instance(inside, formula, followed_by(values, others));
        });
    }
    const Inference step =
        Rules::instantiate(sequent, formula, followed_by(values.first(count), {}));
    return step.conclude(
        {by_instance(step.premise(), step.premise().local.back(), values.subspan(count))});
}

// The kernel chooses under a `forall` that the formula does not depend on, so the condition is made
// the range of one.
Terms choose_where(Reduction& reduction, Term condition, Term existential) {
    const Term guarded =
        logic::binder(Op::Forall, {{"", logic::Type::boolean()}}, condition, existential);
    establish(reduction, guarded, [](const Sequent& sequent) {
        return by_generality(sequent,
                             [](const Sequent& inside, const Terms&) { return evident(inside); });
    });
    Terms names = reduction.then(Rules::choose(reduction.open(), guarded, "obtained"));
    reduction.then(Rules::instantiate(reduction.open(), reduction.open().local.back(),
                                      {logic::boolean(true)}));
    return names;
}

} // namespace uriel::engine::proofs
