#include "obligations/sets/counterexamples/set_refuter.hpp"

#include "obligations/sets/counterexamples/ill_defined.hpp"
#include "obligations/sets/counterexamples/large_sets.hpp"
#include "obligations/sets/premises/premises.hpp"

#include <algorithm>
#include <set>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t fuel_for_a_definition = 2'000;

void add_defined_names(const Premises& premises, b::Interpretation& model) {
    b::Evaluator evaluator(model, fuel_for_a_definition);
    for (const auto& [name, definition] : premises.definitions()) {
        if (const std::optional<logic::Value> value = evaluator.evaluate(definition)) {
            model.values.emplace(name, *value);
        }
    }
}

/// Writes terms and values as users know them.
struct Writer {
    const Premises& premises;
    logic::Substitution spellings;
    b::Dialect dialect;

    [[nodiscard]] std::string text(Term term) const {
        return b::to_text(logic::substitute(term, spellings), dialect);
    }

    /// A member of a carrier set has no literal, so it becomes a name that reads like one.
    [[nodiscard]] std::string formula(Term definition, const b::Interpretation& model) const {
        const Term rest = with_values(definition, model);
        logic::Substitution members;
        for (const Term name : logic::free_names(rest)) {
            if (const auto found = model.values.find(name); found != model.values.end()) {
                members.emplace(
                    name,
                    logic::variable(b::to_text(found->second, name.type(), dialect), name.type()));
            }
        }
        return text(logic::substitute(rest, members));
    }

    void describe(const Terms& names, b::Interpretation model, Finding& details) const {
        add_defined_names(premises, model);
        std::set<std::string> taken;
        for (const Term name : names) {
            const auto known = model.values.find(name);
            const auto defined = premises.definitions().find(name);
            std::string value;
            if (known != model.values.end()) {
                value = b::to_text(known->second, name.type(), dialect);
            } else if (defined != premises.definitions().end()) {
                value = formula(defined->second, model);
            } else if (const auto all =
                           name.is_name() ? std::nullopt : b::Evaluator(model).evaluate(name)) {
                value = b::to_text(*all, name.type(), dialect);
            } else {
                continue;
            }
            std::string label =
                name.is_name() ? logic::substitute(name, spellings).name() : text(name);
            while (!taken.insert(label).second) {
                label += "'";
            }
            if (known != model.values.end()) {
                details.exact.emplace(label, known->second);
            }
            details.values.push_back({std::move(label), std::move(value)});
        }
    }

    [[nodiscard]] std::string blame(const Terms& obstacles, const b::Interpretation& model) const {
        Terms names = logic::free_names(obstacles);
        std::erase_if(names, Premises::holds_own_name);
        Finding where;
        describe(names, model, where);
        std::string sentence = "only an ill-defined term stands between this goal and a "
                               "counterexample: it fails for some value of ";
        for (const Term obstacle : obstacles) {
            sentence += (obstacle == obstacles.front() ? "`" : " and `") + text(obstacle) + "`";
        }
        for (const NamedValue& each : where.values) {
            sentence += (&each == where.values.data() ? ", undefined where " : ", ") + each.name +
                        " = " + each.value;
        }
        return sentence;
    }
};

/// A last look at the formulas as they were written.
bool contradicts(const Terms& originals, const Premises& premises, b::Interpretation model) {
    constexpr std::int64_t fuel = 20'000;
    add_defined_names(premises, model);
    b::Evaluator evaluator(model, fuel);
    return std::ranges::any_of(originals,
                               [&](Term formula) { return evaluator.holds(formula) == false; });
}

} // namespace

std::optional<kernel::Countermodel> refute(const kernel::Inference& split, std::size_t part,
                                           Refutation how, Finding& details) {
    const kernel::Sequent& claim = split.premises()[part];
    Terms originals = claim.hypotheses();
    originals.push_back(no(claim.goal));
    std::ranges::reverse(originals);
    if (how.reach == Reach::LargeFunctions && !mentions_large_set(originals)) {
        return std::nullopt;
    }
    if (!how.search.must_stop) {
        how.search.must_stop = [] { return false; };
    }
    Premises premises;
    Terms assumed;
    const kernel::Gate::Restriction restrict = [&](const Premises& given) {
        return assumed = formulas_for_large_functions(given, claim.goal);
    };
    kernel::Gate gate(split, part, how.reach == Reach::Evaluator ? nullptr : restrict, premises);
    if (how.reach != Reach::Evaluator) {
        const std::size_t before = gate.claim().hypotheses.size();
        discharge_large_conditions(gate, assumed, how.prove, how.search.must_stop);
        if (how.reach == Reach::LargeFunctions && gate.claim().hypotheses.size() == before) {
            return std::nullopt;
        }
    }
    Terms formulas = gate.claim().hypotheses;
    const Terms names = marks_of(originals);
    for (const Term name : names) {
        // Every name gets a value, even one that no premise mentions any more.
        for (const Term open : marks_of({premises.resolved(name)})) {
            formulas.push_back(logic::equal(open, open));
        }
    }
    Writer writer{premises, {}, how.dialect};
    for (const Term name : how.as_written) {
        writer.spellings.emplace(split.names(part).at(writer.spellings.size()), name);
    }
    std::optional<kernel::Countermodel> countermodel;
    how.search.tolerates_doubt = how.reach == Reach::Prover;
    how.search.accepts = [&](const b::Interpretation& model) {
        countermodel =
            gate.confirm({.values = model.values, .universe = 0, .carriers = model.carriers},
                         how.search.tolerates_doubt ? how.prove : nullptr);
        if (!countermodel && how.search.tolerates_doubt && details.notes.empty()) {
            if (const Terms obstacles = ill_defined_obstacles(formulas, model);
                !obstacles.empty()) {
                details.notes.push_back(writer.blame(obstacles, model));
            }
        }
        return countermodel.has_value();
    };
    const std::optional<b::Interpretation> model = find_model(formulas, how.search);
    if (!model || contradicts(originals, premises, *model)) {
        return std::nullopt;
    }
    details.notes.clear();
    writer.describe(names, *model, details);
    return countermodel;
}

} // namespace uriel::obligations::sets
