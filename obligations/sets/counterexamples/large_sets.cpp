#include "obligations/sets/counterexamples/large_sets.hpp"

#include "logic/sets/evaluator.hpp"
#include "logic/sets/notation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace uriel::obligations::sets {
namespace {

constexpr double countless = std::numeric_limits<double>::infinity();
constexpr double a_few = 2;
constexpr double most_listed = 200;
constexpr std::int64_t fuel_for_a_look = 2'000;

double rough_size(Type type) {
    if (type.is(TypeKind::Set)) {
        return std::pow(2, rough_size(type.element()));
    }
    double size =
        is_tuple(type) ? 1 : (type.is_numeric() || type == b::string_type() ? countless : a_few);
    for (const Type part : type.parts()) {
        size *= rough_size(part);
    }
    return size;
}

/// Where the sets that have names are given a few members each.
double rough_size(Term set) {
    const b::Interpretation nothing;
    if (const auto span = b::Evaluator(nothing, fuel_for_a_look).evaluate_span(set)) {
        const auto width =
            span->low && span->high ? (*span->high - *span->low).to_int64() : std::nullopt;
        return width ? std::max(static_cast<double>(*width) + 1, 1.0) : countless;
    }
    if (b::arrow_of(set)) {
        return std::pow(rough_size(set[1]) + 1, rough_size(set[0]));
    }
    if (is(set, b::Group::PowerSet) || is(set, b::Group::SequenceSpace)) {
        return is(set, SetOp::Seq) || is(set, SetOp::Seq1) ? countless
                                                           : std::pow(2, rough_size(set[0]));
    }
    double size = 1;
    switch (b::operator_of(set).value_or(SetOp::Empty)) {
    case SetOp::Universe: return rough_size(set.type().element());
    case SetOp::Named:
    case SetOp::Difference: return rough_size(set[0]);
    case SetOp::Intersection: return std::min(rough_size(set[0]), rough_size(set[1]));
    case SetOp::Union: return rough_size(set[0]) + rough_size(set[1]);
    case SetOp::Enumeration: return static_cast<double>(set.children().size());
    case SetOp::Product:
    case SetOp::Struct:
        for (const Term factor : set.children()) {
            size *= rough_size(factor);
        }
        return size;
    default: return a_few;
    }
}

bool is_large(Term set) {
    return is_set(set) && set.loose() == 0 && rough_size(set) > most_listed;
}

/// Whether each member of the space has too many pairs to list.
bool has_large_members(Term space) {
    const b::Arrow arrow = b::arrow_of(space).value_or(b::Arrow());
    return (arrow.total && is_large(space[0])) || (arrow.surjective && is_large(space[1]));
}

Term singleton(Term member) {
    return make(SetOp::Enumeration, {member});
}

class Formulas {
public:
    Formulas(const Premises& premises, Term goal) : premises_(premises) {
        for (const Term name : logic::free_names(premises.resolved(goal))) {
            uses_[name] += 1;
        }
        for (const PremisePtr& premise : premises.all()) {
            for (const Term mark : premise->marks) {
                uses_[mark] += 1;
            }
            learn_pointwise(premise->formula);
        }
    }

    Terms equations() {
        std::unordered_set<Term> given;
        for (const PremisePtr& premise : premises_.all()) {
            const Term fact = premise->formula;
            if (is(fact, SetOp::Member) && fact[0].is_name() && has_large_members(fact[1]) &&
                given.insert(fact[0]).second) {
                const Term formula = formula_for(fact[0], fact[1]);
                assumptions_.push_back(eq(fact[0], formula));
            }
        }
        return std::move(assumptions_);
    }

private:
    /// `!x.(P => f(x) = E)`
    void learn_pointwise(Term fact) {
        if (!fact.is(Op::Forall) || !fact.body().is(Op::Implies) || !fact.body()[1].is(Op::Eq)) {
            return;
        }
        const Term call = fact.body()[1][0];
        const Term points = logic::binder(Op::SetOf, fact.bindings(), logic::boolean(true),
                                          is(call, SetOp::Application) ? call[1] : call);
        if (is(call, SetOp::Application) && call[0].is_name() && b::is_comprehension(points) &&
            !logic::occurs(call[0], fact.body()[0]) && !logic::occurs(call[0], fact.body()[1][1])) {
            pointwise_.emplace(call[0], fact);
        }
    }

    /// Equal purposes share a name, which is the same for every goal.
    Term member_of(Term set, const std::string& purpose) {
        if (has_large_members(set)) {
            return plain_member_of(set, purpose);
        }
        const Term name = logic::variable(purpose + " in " + b::to_b(set), set.type().element());
        assumptions_.push_back(in(name, set));
        return name;
    }

    Term plain_member_of(Term space, const std::string& purpose) {
        const b::Arrow arrow = b::arrow_of(space).value();
        if ((arrow.injective || arrow.surjective) && space[0].type() == space[1].type()) {
            return make(SetOp::Identity, {space[0]});
        }
        return make(SetOp::Product, {space[0], singleton(member_of(space[1], purpose))});
    }

    Term formula_for(Term function, Term space) {
        if (const auto found = pointwise_.find(function); found != pointwise_.end()) {
            const logic::OpenedBinder law = logic::open(found->second);
            const Term where = all({in(b::tuple(law.variables), space[0]), law.range, law.body[0]});
            return make(SetOp::Override, {plain_member_of(space, "a value"),
                                          b::lambda(law.variables, where, law.body[1][1])});
        }
        if (uses_[function] <= 1 || !is(space, SetOp::TotalFunctions)) {
            return plain_member_of(space, "a value");
        }
        const Term usual = plain_member_of(space, "the usual " + function.name());
        const Term point = member_of(space[0], "a point of " + function.name());
        const Term value = member_of(space[1], "another " + function.name());
        return make(SetOp::Override, {usual, singleton(b::maplet(point, value))});
    }

    const Premises& premises_;
    std::unordered_map<Term, int> uses_;
    std::unordered_map<Term, Term> pointwise_;
    Terms assumptions_;
};

/// Whether the evaluator would have to walk a large set, and the names' values hardly matter.
bool is_worth_proving(Term condition, const Terms& chosen_names) {
    if (is(condition, SetOp::Member) && is_set(condition[0]) && !condition[0].is_name() &&
        !is(condition[0], SetOp::Enumeration) && b::arrow_of(condition[1])) {
        return mentions_large_set({condition});
    }
    const Terms names = logic::free_names(condition);
    const b::Interpretation nothing;
    return (names.empty() || condition.is(Op::Forall)) &&
           std::ranges::all_of(
               names, [&](Term name) { return std::ranges::contains(chosen_names, name); }) &&
           mentions_large_set({condition}) &&
           !b::Evaluator(nothing, fuel_for_a_look).holds(condition);
}

} // namespace

bool mentions_large_set(const Terms& formulas) {
    return logic::find_subterm(formulas, is_large).has_value();
}

Terms formulas_for_large_functions(const Premises& premises, Term goal) {
    return Formulas(premises, goal).equations();
}

void discharge_large_conditions(kernel::Gate& gate, const Terms& assumed,
                                const kernel::Gate::Confirmer& prove,
                                const std::function<bool()>& must_stop) {
    constexpr std::size_t most_remembered = 20'000;
    thread_local std::map<Terms, std::optional<kernel::Theorem>> answers;
    if (answers.size() > most_remembered) {
        answers.clear();
    }
    const Terms conditions = gate.claim().hypotheses;
    Terms choices;
    Terms chosen_names;
    for (const Term fact : assumed) {
        if (is(fact, SetOp::Member) && std::ranges::contains(conditions, fact) &&
            !std::ranges::contains(choices, fact)) {
            choices.push_back(fact);
            chosen_names.push_back(fact[0]);
        }
    }
    for (const Term condition : conditions) {
        if (must_stop() || Premises::holds_own_name(condition) ||
            !is_worth_proving(condition, chosen_names)) {
            continue;
        }
        kernel::Sequent wanted{.goal = condition};
        std::ranges::copy_if(choices, std::back_inserter(wanted.local), [condition](Term choice) {
            return logic::occurs(choice[0], condition);
        });
        Terms key = wanted.local;
        key.push_back(condition);
        const auto known = answers.find(key);
        const std::optional<kernel::Theorem> theorem =
            known != answers.end() ? known->second : prove(wanted);
        if (theorem && !theorem->oracles().empty()) {
            continue;
        }
        if (theorem || !must_stop()) {
            answers.emplace(std::move(key), theorem);
        }
        if (theorem) {
            gate.discharge(*theorem);
        }
    }
}

} // namespace uriel::obligations::sets
