#include "obligations/sets/counterexamples/set_refuter.hpp"

#include "logic/sets/notation.hpp"
#include "obligations/sets/premises/premises.hpp"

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

void describe(const Terms& names, const logic::Substitution& spellings, const Premises& premises,
              const b::Interpretation& model, Finding& details) {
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
        std::string label =
            name.is_name() ? logic::substitute(name, spellings).name() : b::to_b(name);
        while (!taken.insert(label).second) {
            label += "'";
        }
        if (known != model.values.end()) {
            details.exact.emplace(label, known->second);
        }
        details.values.push_back({std::move(label), std::move(text)});
    }
}

} // namespace

std::optional<kernel::Countermodel> refute(const kernel::Inference& split, std::size_t part,
                                           const Terms& as_written, SearchOptions options,
                                           const kernel::Gate::Confirmer& confirmer,
                                           Finding& details) {
    Premises premises;
    const kernel::Gate gate(
        split, part, confirmer ? nearly_constant_functions : kernel::Gate::Restriction(), premises);
    Terms formulas = gate.claim().hypotheses;
    Terms originals = split.premises()[part].hypotheses();
    originals.push_back(no(split.premises()[part].goal));
    std::ranges::reverse(originals);
    const Terms names = marks_of(originals);
    for (const Term name : names) {
        // Every name gets a value, even one that no premise mentions any more.
        formulas.push_back(logic::equal(premises.resolved(name), premises.resolved(name)));
    }
    std::optional<kernel::Countermodel> countermodel;
    options.tolerates_doubt = static_cast<bool>(confirmer);
    options.accepts = [&](const b::Interpretation& model) {
        countermodel = gate.confirm(
            {.values = model.values, .universe = 0, .carriers = model.carriers}, confirmer);
        return countermodel.has_value();
    };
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
    logic::Substitution spellings;
    for (const Term name : as_written) {
        spellings.emplace(split.names(part).at(spellings.size()), name);
    }
    describe(names, spellings, premises, *model, details);
    return countermodel;
}

} // namespace uriel::obligations::sets
