#include "engine/b/rules/validation/claim.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <map>

namespace uriel::engine::b::rules {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;
using obligations::NamedValue;
namespace sets = logic::sets;

std::optional<Term> mention(const std::string& name, Type type, const Terms& variables) {
    for (const Term variable : variables) {
        if (type == variable.type()) {
            return type == Type::integer()
                       ? logic::plus(variable, logic::variable(name + "_by", type))
                       : variable;
        }
        if (type == Type::set(variable.type())) {
            return sets::make(sets::SetOp::Enumeration, {variable});
        }
    }
    return std::nullopt;
}

Term by_cases(const std::string& name, Type type, const Terms& variables) {
    const Term tuple = sets::tuple(variables);
    const Term where = logic::variable(name + "_on", Type::set(tuple.type()));
    return logic::ite(sets::member(tuple, where), logic::variable(name + "_then", type),
                      logic::variable(name + "_else", type));
}

/// Writes what `Claim::meaning` makes, with values for its parameters.
class Explainer {
public:
    explicit Explainer(const std::vector<NamedValue>& values) {
        for (const NamedValue& value : values) {
            values_.emplace(value.name, value.value);
        }
    }

    /// Nothing when the value does not matter.
    [[nodiscard]] std::optional<std::string> text(Term meaning, bool is_predicate) const {
        if (meaning.is(Op::Ite)) {
            return cases(meaning, is_predicate);
        }
        if (meaning.is(Op::Add)) {
            return meaning[0].name() + " + " + text(meaning[1], false).value_or("0");
        }
        if (!meaning.is_name()) {
            return sets::to_b(meaning);
        }
        const auto found = values_.find(meaning.name());
        if (found == values_.end()) {
            return std::nullopt;
        }
        return is_predicate ? (found->second == "TRUE" ? "btrue" : "bfalse") : found->second;
    }

private:
    [[nodiscard]] std::optional<std::string> cases(Term meaning, bool is_predicate) const {
        const std::string where = text(meaning[0][1], false).value_or("{}");
        auto then = text(meaning[1], is_predicate);
        auto otherwise = text(meaning[2], is_predicate);
        if (where == "{}" || !then || !otherwise || then == otherwise) {
            return otherwise ? otherwise : then;
        }
        const std::string tuple = sets::to_b(meaning[0][0]);
        const std::string test =
            (meaning[0][0].is_name() ? meaning[0][0].name() : tuple) + " : " + where;
        if (is_predicate) {
            return then == "btrue" ? "(" + test + ")" : "not(" + test + ")";
        }
        return "(" + *then + " if " + test + ", else " + *otherwise + ")";
    }

    std::map<std::string, std::string> values_;
};

} // namespace

Claim::Claim(const Schema& schema, const Reading& reading, Instances instances,
             const sets::IntegerBounds& bounds)
    : schema_(schema), reading_(reading), instances_(instances) {
    // A rewrite may take place under binders, while its conditions are met outside them.
    const bool two_places = schema.kind == RuleKind::Rewrite;
    const Interpretation inner = interpretation(false);
    const Interpretation outer = interpretation(two_places);
    const auto for_all = [&](const JokerSet& names, bool outside, const TypedFormula& typed) {
        const Term body = term_of(typed, outside ? outer : inner, bounds);
        Terms used = variables(names, outside);
        std::erase_if(used, [&](Term variable) { return !logic::occurs(variable, body); });
        return logic::forall(used, body);
    };
    auto typed = reading.predicates.begin();
    for (std::size_t i = 0; i < schema.hypotheses.size(); ++i) {
        sequent_.local.push_back(for_all({}, two_places, *typed++));
    }
    for (std::size_t i = 0; i < schema.subgoals.size(); ++i) {
        sequent_.local.push_back(for_all(schema.generalised, two_places, *typed++));
    }
    const bool both_places = two_places && !sequent_.local.empty();
    for (const Formula& truth : schema.truths) {
        const Term inside = for_all(schema.dependence_of(truth), false, *typed);
        const Term outside = for_all(schema.dependence_of(truth), both_places, *typed++);
        sequent_.local.push_back(inside == outside ? inside : logic::both(inside, outside));
    }
    sequent_.goal = term_of(*typed, inner, bounds);
}

std::string Claim::term_name(const std::string& name, bool outside) const {
    return outside && !schema_.shielded.contains(name) ? name + "_outside" : name;
}

Terms Claim::variables(const JokerSet& names, bool outside) const {
    Terms terms;
    for (const std::string& name : names) {
        const auto typed = reading_.unknowns.find(name);
        terms.push_back(logic::variable(term_name(name, outside), typed == reading_.unknowns.end()
                                                                      ? Type::declared("X_" + name)
                                                                      : typed->second));
    }
    return terms;
}

Term Claim::meaning(const std::string& name, Type type, bool outside) const {
    const std::string own = term_name(name, outside);
    const Terms mentioned = variables(schema_.dependence_of(joker(name)), outside);
    if (mentioned.empty() || instances_ == Instances::Independent) {
        const bool infinite = instances_ == Instances::Infinite &&
                              type == Type::set(Type::integer()) &&
                              !schema_.variables.contains(name);
        return infinite ? *sets::builtin("NATURAL") : logic::variable(own, type);
    }
    if (instances_ == Instances::General) {
        return logic::symbol(own, mentioned, type);
    }
    const bool plainly = instances_ == Instances::Mentions && !type.is(logic::TypeKind::Bool);
    const auto plain = plainly ? mention(own, type, mentioned) : std::nullopt;
    return plain ? *plain : by_cases(own, type, mentioned);
}

Interpretation Claim::interpretation(bool outside) const {
    Interpretation terms;
    for (const auto& [name, type] : reading_.unknowns) {
        terms.emplace(name, meaning(name, type, outside));
    }
    return terms;
}

std::vector<NamedValue> Claim::explain(const std::vector<NamedValue>& values) const {
    const Explainer explainer(values);
    std::vector<NamedValue> explained;
    for (const auto& [name, term] : interpretation(false)) {
        const bool is_predicate = reading_.predicate_jokers.contains(name);
        const bool is_other_variable = term.is_name() && term.name() != name;
        auto text = is_other_variable ? term.name() : explainer.text(term, is_predicate);
        if (!text && schema_.kind == RuleKind::Rewrite && term.is_name()) {
            text = explainer.text(meaning(name, term.type(), true), is_predicate);
        }
        if (text) {
            explained.push_back({written_name(name), *text});
        }
    }
    return explained;
}

} // namespace uriel::engine::b::rules
