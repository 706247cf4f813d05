#include "engine/inference/calculation/situation.hpp"

#include "engine/inference/problem/ends.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

constexpr std::uint64_t situation_seed = 11;
constexpr std::size_t wanted_states = 32;

/// A hypothesis that chance would seldom meet, read as an assignment.
struct Definition {
    Term name;
    Term value;
    /// Of the cells of an array: the index in `value`, and where the definition holds.
    std::optional<Term> index;
    Term range;
};

std::optional<Definition> definition_in(Term hypothesis, const Terms& fixed) {
    const auto is_free = [&](Term name) { return name.is(Op::Variable) && !is_among(name, fixed); };
    if (hypothesis.is(Op::Forall) && hypothesis.bindings().size() == 1) {
        const logic::OpenedBinder parts = logic::open(hypothesis);
        const Term index = parts.variables[0];
        const bool equates = parts.body.is(Op::Eq) || parts.body.is(Op::Iff);
        if (equates && parts.body[0].is(Op::Select) && parts.body[0][1] == index &&
            parts.body[0][0].is(Op::Variable)) {
            return Definition{parts.body[0][0], parts.body[1], index, parts.range};
        }
    }
    for (const Term name : hypothesis.is(Op::Eq) || hypothesis.is(Op::Iff)
                               ? logic::free_names(hypothesis)
                               : Terms()) {
        if (const auto value = is_free(name)
                                   ? obligations::solve_for(name, hypothesis[0], hypothesis[1])
                                   : std::nullopt) {
            return Definition{name, *value};
        }
    }
    return std::nullopt;
}

void apply(const Definition& definition, States& trial) {
    if (!definition.index) {
        if (const std::optional<Value> value = trial.value(0, definition.value)) {
            trial[0][definition.name] = *value;
        }
        return;
    }
    for (std::size_t index = 0; index < trial[0].at(definition.name).size(); ++index) {
        trial[0][*definition.index] = Value::of_number(static_cast<std::int64_t>(index));
        if (const auto value = trial.meets(0, definition.range) ? trial.value(0, definition.value)
                                                                : std::nullopt) {
            trial[0].at(definition.name).item(index) = *value;
        }
    }
}

/// Such that a product of two still fits a machine's integer.
bool is_modest(const Valuation& state) {
    return std::ranges::all_of(state | std::views::values,
                               [](const Value& value) { return value.number().abs() < (1 << 24); });
}

/// That each power and call in the goals fits a machine's integer, if it has a value.
bool are_modest(const Terms& goals, States& trial) {
    return !logic::find_subterm(goals, [&](Term part) {
        const bool may_be_huge = (part.is(Op::Power) || part.is(Op::Apply)) && part.loose() == 0 &&
                                 part.type() == logic::Type::integer();
        return may_be_huge && !trial.value(0, part).value_or(Value()).number().to_int64();
    });
}

semantics::InputSpace space_for(const Clause& clause, const Scope& scope, Terms all) {
    all.append_range(clause.hypotheses);
    all.append_range(clause.goals);
    all.append_range(clause.context);
    semantics::InputSpace space = semantics::input_space(scope, Term(), all);
    const Terms used = logic::free_names(all);
    std::erase_if(space.names, [&](const logic::Declaration& each) {
        return !each.name.is(Op::Constant) && !is_among(each.name, used);
    });
    for (const Term name : used) {
        // An earlier value of `x` is called `x0` or `x_1`.
        const Meaning* like = scope.find(name.name().substr(
            0, name.is(Op::Initial) ? name.name().size() : name.name().rfind('_')));
        const bool is_like = like != nullptr && like->declaration.name.type() == name.type();
        if (!std::ranges::contains(space.names, name, &logic::Declaration::name)) {
            space.names.push_back(
                {name, is_like ? like->declaration.domain : logic::Domain(name.type())});
        }
    }
    return space;
}

} // namespace

Situation::Situation(Clause whole, const Scope& scope, const Terms& constants, Budget& budget)
    : clause(std::move(whole)) {
    for (const Term hypothesis : clause.hypotheses) {
        (has_hole(hypothesis) ? open : given).push_back(hypothesis);
    }
    const semantics::InputSpace space = space_for(clause, scope, constants);
    names = space.name_terms();
    Terms conditions = clause.context;
    conditions.append_range(given);
    std::vector<Definition> definitions;
    Terms defined;
    for (const Term hypothesis : given) {
        if (const std::optional<Definition> definition = definition_in(hypothesis, defined)) {
            definitions.push_back(*definition);
            defined.push_back(definition->name);
        }
    }
    semantics::InputSpace loose = space;
    std::ranges::copy_if(conditions, std::back_inserter(loose.conditions),
                         [&](Term each) { return !logic::occurs_any(defined, each); });
    for (const logic::Declaration& each : space.names) {
        if (each.name.type().is(logic::TypeKind::Array) &&
            !each.domain.length().value_or(Term()).is(Op::Numeral)) {
            loose.conditions.insert(loose.conditions.begin(),
                                    logic::at_most(logic::length(each.name), logic::numeral(7)));
        }
    }
    semantics::Inputs inputs(loose, budget.prover(), situation_seed);
    States trial({Valuation()});
    const Term all = logic::conjunction(conditions);
    for (std::size_t draws = 0;
         draws < 12 * wanted_states && states.size() < wanted_states && !budget.is_spent();
         ++draws) {
        std::optional<Valuation> input = inputs.next_by_chance();
        if (!input) {
            break;
        }
        trial[0] = std::move(*input);
        for (std::size_t pass = 0; pass < std::min<std::size_t>(definitions.size(), 2); ++pass) {
            std::ranges::for_each(definitions, [&](const Definition& each) { apply(each, trial); });
        }
        if (is_modest(trial[0]) && trial.meets(0, all) && are_modest(clause.goals, trial)) {
            states.add(trial[0]);
        }
    }
    semantics::InputSpace exact = space;
    exact.conditions.append_range(conditions);
    semantics::Inputs solved(exact, budget.prover(), situation_seed);
    for (std::optional<Valuation> input;
         states.size() < 3 && !budget.is_spent() && (input = solved.next());) {
        states.add(std::move(*input));
    }
}

bool Situation::admit(const obligations::Verdict& refutation) {
    Valuation state = states.size() > 0 ? states[0] : Valuation();
    for (const Term name : names) {
        if (const auto value =
                refutation.values.find(name.name() + (name.is(Op::Initial) ? "0" : ""));
            value != refutation.values.end()) {
            state.insert_or_assign(name, value->second);
        }
    }
    States trial({state});
    const bool fits = trial.meets(0, logic::conjunction(given));
    if (fits) {
        states.add(std::move(state));
    }
    return fits;
}

} // namespace uriel::engine::inference
