#include "codegen/lowering/knowledge.hpp"

#include "engine/program/code.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

constexpr std::size_t most_facts = 60;
constexpr std::uint32_t largest_fact = 120;

/// Arithmetic without quantifiers: a false claim over it fails at once.
bool is_quick(Term formula) {
    return formula.size() <= largest_fact && !logic::any_subterm(formula, [](Term part) {
               const bool compares_wholes =
                   part.is(logic::Family::Equality) && !part[0].type().is_scalar();
               return part.is_binder() || part.is(Op::Initial) || part.is(Op::Power) ||
                      compares_wholes || logic::is(part, logic::DataOp::SumOf) ||
                      logic::is(part, logic::DataOp::In);
           });
}

void add_quick(Term formula, Terms& facts) {
    for (const Term part : logic::conjuncts(formula)) {
        if (is_quick(part) && !std::ranges::contains(facts, part)) {
            facts.push_back(part);
        }
    }
}

} // namespace

void Knowledge::declare(Term variable, Term type) {
    Terms parts = logic::conjuncts(types_[variable]);
    add_quick(type, parts);
    types_[variable] = logic::conjunction(parts);
}

void Knowledge::always(Term formula) {
    add_quick(formula, invariants_);
}

void Knowledge::assume(Term formula) {
    for (const Term part : logic::conjuncts(formula)) {
        add_quick(logic::implies(logic::conjunction(conditions_), part), facts_);
    }
    if (facts_.size() > most_facts) {
        facts_.erase(facts_.begin(), facts_.end() - most_facts);
    }
}

Term Knowledge::forget(Term variable) {
    const Term old =
        logic::variable(variable.name() + "#" + std::to_string(variables_.size()), variable.type());
    variables_.emplace(old, variable);
    types_[old] = logic::substitute(types_[variable], variable, old);
    for (Term& fact : facts_) {
        fact = logic::substitute(fact, variable, old);
    }
    return old;
}

Term Knowledge::another(Term variable) {
    const Term name = unknown(variable.type());
    variables_.emplace(name, variable);
    types_[name] = Term();
    return name;
}

Term Knowledge::unknown(logic::Type type) {
    return logic::variable("#unknown" + std::to_string(unknowns_++), type);
}

void Knowledge::store(Term variable, Term name) {
    forget(variable);
    for (Term& fact : facts_) {
        fact = logic::substitute(fact, name, variable);
    }
}

Term Knowledge::variable_of(Term name) const {
    const auto found = variables_.find(name);
    return found != variables_.end() ? found->second : name;
}

Knowledge::Claim Knowledge::claim(Term value) const {
    Claim made{facts_, value};
    add_quick(logic::conjunction(conditions_), made.hypotheses);
    return made;
}

bool Knowledge::proves(Term formula) const {
    return prover_ != nullptr && proves(claim(formula), *prover_, {});
}

bool Knowledge::proves(const Claim& claim, obligations::Prover& prover,
                       const std::unordered_map<Term, Range>& ranges) const {
    if (logic::any_subterm(claim.value, &Term::is_binder)) {
        return false;
    }
    Terms known = invariants_;
    known.insert(known.end(), claim.hypotheses.begin(), claim.hypotheses.end());
    std::unordered_set<Term> seen;
    Terms pending = known;
    pending.push_back(claim.value);
    while (!pending.empty()) {
        for (const Term name : logic::free_names(std::exchange(pending, {}))) {
            const auto type = types_.find(name);
            if (!seen.insert(name).second || type == types_.end()) {
                continue;
            }
            const auto range = ranges.find(variable_of(name));
            pending.push_back(type->second);
            known.push_back(logic::both(
                type->second, range != ranges.end() ? range->second.contains(name) : Term()));
        }
    }
    // It has no facts to lean on, so a proof rests on these hypotheses alone.
    const obligations::Obligation obligation{
        .formula = claim.value, .context = logic::conjuncts(logic::conjunction(known))};
    return prover.glance(obligation).outcome == obligations::Outcome::Proved;
}

Term safe_to_evaluate(Term term) {
    const auto duties = [](Term part) {
        return engine::all_of(engine::definedness({&part, 1}, {}));
    };
    const auto given = [](Term condition, Term safe) {
        return safe.is(Op::True) ? safe : logic::implies(condition, safe);
    };
    const Term whole = duties(term);
    if (whole.is(Op::True)) {
        return whole;
    }
    if (term.is_binder()) {
        const logic::OpenedBinder opened = logic::open(term);
        const Term each = safe_to_evaluate(opened.body);
        if (!duties(opened.range).is(Op::True) || term.is(Op::MaxOf) || term.is(Op::MinOf)) {
            return logic::boolean(false);
        }
        return logic::bind(Op::Forall, opened.variables, opened.range, each);
    }
    if (term.is(Op::And) || term.is(Op::Or) || term.is(Op::Implies) || term.is(Op::Ite)) {
        const Term otherwise = logic::negation(term[0]);
        const Term safe =
            logic::both(safe_to_evaluate(term[0]),
                        given(term.is(Op::Or) ? otherwise : term[0], safe_to_evaluate(term[1])));
        return term.is(Op::Ite) ? logic::both(safe, given(otherwise, safe_to_evaluate(term[2])))
                                : safe;
    }
    // Duties come sorted by kind, which is a safe order only once the operands are defined.
    Terms parts;
    const auto add = [&](Term formula) {
        for (const Term part : logic::conjuncts(formula)) {
            if (!std::ranges::contains(parts, part)) {
                parts.push_back(part);
            }
        }
    };
    for (const Term child : term.children()) {
        add(safe_to_evaluate(child));
    }
    if (term.is(Op::Apply) && !term.function().is_recursive() &&
        term.function().origin().group.empty()) {
        add(term.function().accepts(term.children()));
        add(safe_to_evaluate(term.function().at(term.function().body, term.children())));
    } else {
        add(whole);
    }
    return logic::conjunction(parts);
}

} // namespace uriel::codegen
