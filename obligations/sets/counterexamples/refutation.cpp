#include "obligations/sets/counterexamples/refutation.hpp"

#include "logic/sets/notation.hpp"

#include <algorithm>
#include <set>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t fuel_for_a_definition = 2'000;

/// A total function on a set too large to list can only be given by a formula. These equations make
/// each such function constant, but for one point.
Terms nearly_constant_functions(const Premises& premises) {
    const b::Interpretation nothing;
    b::Evaluator evaluator(nothing, fuel_for_a_definition);
    Terms assumptions;
    for (const PremisePtr& premise : premises.all()) {
        const Term fact = premise->formula;
        if (!is(fact, SetOp::Member) || !fact[0].is_name() || !is(fact[1], SetOp::TotalFunctions)) {
            continue;
        }
        const Term domain = fact[1][0];
        if (!marks_of({domain}).empty() || evaluator.evaluate(domain)) {
            continue;
        }
        const auto one_of = [&](Term set) {
            const Term name = logic::fresh_variable("", set.type().element());
            assumptions.push_back(in(name, set));
            return name;
        };
        const Term usual =
            make(SetOp::Product, {domain, make(SetOp::Enumeration, {one_of(fact[1][1])})});
        const Term point = one_of(domain);
        const Term exception = make(SetOp::Enumeration, {b::maplet(point, one_of(fact[1][1]))});
        assumptions.push_back(eq(fact[0], make(SetOp::Override, {usual, exception})));
    }
    return assumptions;
}

void add_defined_names(const Premises& premises, b::Interpretation& model) {
    b::Evaluator evaluator(model, fuel_for_a_definition);
    for (const auto& [name, definition] : premises.definitions()) {
        if (const std::optional<logic::Value> value = evaluator.evaluate(definition)) {
            model.values.emplace(name, *value);
        }
    }
}

std::vector<NamedValue> described(const Terms& names, const Premises& premises,
                                  const b::Interpretation& model) {
    std::vector<NamedValue> values;
    std::set<std::string> taken;
    for (const Term name : names) {
        const auto known = model.values.find(name);
        const auto defined = premises.definitions().find(name);
        std::string text;
        if (known != model.values.end()) {
            text = b::to_b(known->second, name.type());
        } else if (defined != premises.definitions().end()) {
            text = b::to_b(with_values(defined->second, model));
        } else if (const auto all =
                       name.is_name() ? std::nullopt : b::Evaluator(model).evaluate(name)) {
            text = b::to_b(*all, name.type());
        } else {
            continue;
        }
        std::string label = name.is_name() ? name.name() : b::to_b(name);
        while (!taken.insert(label).second) {
            label += "'";
        }
        values.push_back({std::move(label), std::move(text)});
    }
    return values;
}

} // namespace

std::optional<std::vector<NamedValue>> refute(Premises premises, const Terms& hypotheses, Term goal,
                                              const SearchOptions& options) {
    if (options.is_valid) {
        premises.assume(nearly_constant_functions(premises));
    }
    premises.assume({no(goal)});
    Terms formulas;
    for (auto premise = premises.all().rbegin(); premise != premises.all().rend(); ++premise) {
        formulas.push_back((*premise)->formula);
    }
    Terms originals{no(goal)};
    originals.insert(originals.end(), hypotheses.rbegin(), hypotheses.rend());
    const Terms names = marks_of(originals);
    for (const Term name : names) {
        // Every name gets a value, even one that no premise mentions any more.
        formulas.push_back(logic::equal(premises.resolved(name), premises.resolved(name)));
    }
    std::optional<b::Interpretation> model = find_model(formulas, options);
    if (!model) {
        return std::nullopt;
    }
    add_defined_names(premises, *model);
    b::Evaluator evaluator(*model);
    if (std::ranges::any_of(originals,
                            [&](Term formula) { return evaluator.holds(formula) == false; })) {
        return std::nullopt;
    }
    return described(names, premises, *model);
}

} // namespace uriel::obligations::sets
