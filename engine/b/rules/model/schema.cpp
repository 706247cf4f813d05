#include "engine/b/rules/model/schema.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/model/equations.hpp"
#include "engine/b/rules/model/lists.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

void add(JokerSet& set, const JokerSet& more) {
    set.insert(more.begin(), more.end());
}

JokerSet jokers_in(const Formulas& formulas) {
    JokerSet found;
    for (const Formula& formula : formulas) {
        add(found, jokers_of(formula));
    }
    return found;
}

bool meet(const JokerSet& some, const JokerSet& others) {
    return std::any_of(some.begin(), some.end(),
                       [&](const std::string& one) { return others.contains(one); });
}

/// What is certain to be left of the formula once its substitutions are carried out.
Formula surviving(const Formula& formula) {
    return formula.is(Shape::Substitution)
               ? Formula(Shape::Binder, "!", Formulas{formula[0], surviving(formula[2])})
               : formula.map(surviving);
}

/// Whether the part occurs outside every binder of the whole.
bool is_in_the_open(const Formula& part, const Formula& whole) {
    const Formulas& children = whole.children();
    return part == whole ||
           (!whole.binds() && std::any_of(children.begin(), children.end(), [&](const auto& child) {
               return is_in_the_open(part, child);
           }));
}

bool is_associative(const Formula& list) {
    return list.is_infix("&") || list.is_infix("or") || list.is_infix("\\/") ||
           list.is_infix("/\\");
}

Formulas typings_of(const Parts& parts) {
    Parts positive = parts;
    positive.guards = flattened(parts.guards);
    std::erase_if(positive.guards, [](const Guard& guard) { return guard.kind == GuardKind::Not; });
    Formulas formulas = positive.formulas();
    for (const Guard& guard : positive.guards) {
        if (guard.kind == GuardKind::Instance) {
            formulas.push_back(instance_of(guard));
        }
    }
    Formulas typings;
    for (const Formula& formula : formulas) {
        visit(formula, [&](const Formula& part) {
            if (part.is(Shape::Substitution)) {
                typings.push_back(infix(as_pair(part[0]), "=", part[1]));
            }
        });
    }
    return typings;
}

class Builder {
public:
    Builder(const Parts& parts, const SchemaOptions& options)
        : written_(parts), solved_(solve_equations(parts)), options_(options) {}

    Schema build() {
        const Parts& parts = solved_.parts;
        schema_.kind = parts.kind;
        schema_.equated = solved_.equated;
        schema_.conclusion = parts.consequent;
        schema_.typings = typings_of(written_);
        (parts.kind == RuleKind::Forward ? schema_.hypotheses : schema_.subgoals) =
            parts.antecedents;
        for (const Guard& guard : parts.guards) {
            note_literals(guard);
        }
        for (const Guard& guard : parts.guards) {
            add_meaning(guard);
        }
        find_variables();
        if (!options_.single_items) {
            read_lists(written_, parts, numerals_, schema_);
        }
        for (const Guard& guard : parts.guards) {
            add_freshness(guard);
        }
        find_dependence();
        find_exposed();
        find_constants();
        for (const Guard& guard : parts.guards) {
            if (is_approximated(guard)) {
                schema_.approximations.push_back(quote(guard.written));
            }
        }
        return std::move(schema_);
    }

private:
    void note_numerals(const Formula& formula) {
        for (const std::string& name : jokers_of(formula)) {
            if (numerals_.insert(name).second) {
                schema_.truths.push_back(
                    infix(joker(name), ":", infix({Shape::Number, "0"}, "..", constant("MAXINT"))));
            }
        }
    }

    static bool is_order(const Formula& test) {
        return test.is_infix("<") || test.is_infix("<=") || test.is_infix(">") ||
               test.is_infix(">=");
    }

    void note_literals(const Guard& guard) {
        const Formulas& given = guard.arguments;
        if (guard.kind == GuardKind::Numeral && given[0].is(Shape::Joker)) {
            note_numerals(given[0]);
        } else if (guard.kind == GuardKind::Test && is_order(given[0])) {
            note_numerals(given[0]);
        } else if (guard.kind == GuardKind::String && given[0].is(Shape::Joker)) {
            strings_.insert(given[0].text());
            schema_.truths.push_back(infix(given[0], ":", constant("STRING")));
        }
    }

    /// Whether `btest` decides the comparison by the values of its sides.
    [[nodiscard]] bool compares_literals(const Formula& test) const {
        const auto is_numeral = [&](const Formula& one) {
            return one.is(Shape::Joker) ? numerals_.contains(one.text())
                                        : natural_of(one, options_.bounds).has_value();
        };
        const auto is_string = [&](const Formula& one) {
            return one.is(Shape::Joker) ? strings_.contains(one.text()) : one.is(Shape::String);
        };
        return test.is(Shape::Infix) &&
               (std::ranges::all_of(test.children(), is_numeral) ||
                (!is_order(test) && std::ranges::all_of(test.children(), is_string)));
    }

    /// Of `bnot(btest(...))`, where the test can fail only by being false.
    [[nodiscard]] std::optional<Formula> refuted_comparison(const Guard& negation) const {
        const Guard& guard = negation.parts[0];
        const bool spelled_out =
            guard.kind == GuardKind::Test && !guard.written[1].is(Shape::Joker);
        const auto test = spelled_out ? comparison_of(guard, options_.normalised) : std::nullopt;
        return test && compares_literals(*test) ? test : std::nullopt;
    }

    void add_test(const Formula& written) {
        const bool negated = written.is_call("not") && written[0].is_infix("=");
        // Two identifiers pass `/=` whatever their values.
        if (!(negated || written.is_infix("/=")) ||
            compares_literals(negated ? written[0] : written)) {
            schema_.truths.push_back(written);
        }
    }

    void add_search(const Formulas& given) {
        if (!is_associative(given[1])) {
            return;
        }
        const std::string& op = given[1].text();
        const Formula rest =
            given.size() == 3 ? given[2] : joker("rest#" + std::to_string(schema_.truths.size()));
        schema_.truths.push_back(infix(given[1], "==", infix(rest, op, given[0])));
        if (given.size() == 4) {
            schema_.truths.push_back(infix(given[2], "==", infix(rest, op, given[3])));
        }
    }

    void add_meaning(const Guard& guard) {
        switch (guard.kind) {
        case GuardKind::MainHypotheses:
        case GuardKind::AllHypotheses: contexts_.push_back(guard.arguments[0]); [[fallthrough]];
        case GuardKind::InHypotheses: schema_.hypotheses.push_back(guard.arguments.back()); break;
        case GuardKind::Proof: schema_.subgoals.push_back(guard.arguments[0]); break;
        case GuardKind::Test: add_test(guard.arguments[0]); break;
        case GuardKind::Search: add_search(guard.arguments); break;
        case GuardKind::BoundVariables: places_.push_back(guard.arguments[0]); break;
        case GuardKind::Instance:
            schema_.truths.push_back(infix(guard.arguments[2], "==", instance_of(guard)));
            break;
        case GuardKind::Not:
            if (const auto test = refuted_comparison(guard)) {
                schema_.truths.push_back(call("not", *test));
            }
            break;
        default: break;
        }
    }

    [[nodiscard]] Formulas everything() const {
        Formulas formulas = solved_.parts.formulas();
        formulas.insert(formulas.end(), schema_.truths.begin(), schema_.truths.end());
        return formulas;
    }

    void find_variables() {
        for (const Formula& formula : everything()) {
            visit(formula, [&](const Formula& part) {
                if (part.binds()) {
                    add(schema_.variables, jokers_of(part[0]));
                }
            });
        }
        for (const Guard& guard : solved_.parts.guards) {
            if (guard.kind == GuardKind::Fresh) {
                add(schema_.variables, jokers_of(guard.arguments[2]));
            } else if (guard.kind == GuardKind::NotFree && !contains(places_, guard.arguments[0])) {
                add(schema_.variables, jokers_of(guard.arguments[0]));
            }
        }
    }

    void add_freshness(const Guard& guard) {
        const Formulas& given = guard.arguments;
        if (guard.kind == GuardKind::BoundVariables && given[0].is(Shape::Constant, "?")) {
            schema_.shielded = jokers_in(everything());
        }
        if (guard.kind != GuardKind::NotFree && guard.kind != GuardKind::Fresh) {
            return;
        }
        const Formula& list = given[guard.kind == GuardKind::Fresh ? 2 : 0];
        Formulas avoided{given[1]};
        if (std::any_of(contexts_.begin(), contexts_.end(), [&](const Formula& context) {
                return is_in_the_open(context, given[1]);
            })) {
            avoided.insert(avoided.end(), schema_.hypotheses.begin(), schema_.hypotheses.end());
            add(schema_.generalised, jokers_of(list));
        }
        for (const Formula& formula : avoided) {
            visit_variables(surviving(formula), [&](const Formula& leaf, const Formulas& bound) {
                if (leaf.is(Shape::Joker)) {
                    keep_apart(list, leaf, bound);
                }
            });
        }
    }

    void keep_apart(const Formula& list, const Formula& leaf, const Formulas& bound) {
        if (contains(places_, list) && !contains(bound, leaf)) {
            schema_.shielded.insert(leaf.text());
        }
        for (const Formula& variable : components(list)) {
            if (variable.is(Shape::Joker) && !contains(bound, variable)) {
                fresh_[leaf.text()].insert(variable.text());
            }
        }
    }

    /// Whether that is news.
    bool depend(const std::string& name, const JokerSet& variables) {
        if (schema_.variables.contains(name) || numerals_.contains(name) ||
            strings_.contains(name)) {
            return false;
        }
        bool grew = false;
        for (const std::string& variable : variables) {
            if (!fresh_[name].contains(variable)) {
                grew = schema_.dependence[name].insert(variable).second || grew;
            }
        }
        return grew;
    }

    void find_dependence() {
        for (const Formula& formula : everything()) {
            visit_variables(formula, [&](const Formula& leaf, const Formulas& bound) {
                if (leaf.is(Shape::Joker)) {
                    depend(leaf.text(), jokers_in(bound));
                }
            });
        }
        std::erase_if(schema_.generalised,
                      [&](const std::string& name) { return !schema_.variables.contains(name); });
        for (const std::string& name : jokers_in(schema_.subgoals)) {
            depend(name, schema_.generalised);
        }
        // A truth is stated for all values of the variables, so each joker in it must follow them.
        for (bool grew = true; grew;) {
            grew = false;
            for (const Formula& truth : schema_.truths) {
                const JokerSet variables = schema_.dependence_of(truth);
                for (const std::string& name : jokers_of(truth)) {
                    grew = depend(name, variables) || grew;
                }
            }
        }
    }

    static JokerSet free_jokers_in(const Formulas& formulas) {
        JokerSet found;
        for (const Formula& formula : formulas) {
            add(found, jokers_in(free_variables(formula)));
        }
        return found;
    }

    void find_exposed() {
        add(schema_.shielded, numerals_);
        add(schema_.shielded, strings_);
        if (schema_.kind != RuleKind::Rewrite) {
            return;
        }
        JokerSet outside = free_jokers_in(schema_.hypotheses);
        add(outside, free_jokers_in(schema_.subgoals));
        for (const std::string& name : free_jokers_in({schema_.conclusion})) {
            if (outside.contains(name) && !schema_.shielded.contains(name)) {
                schema_.exposed.insert(name);
            }
        }
    }

    void find_constants() {
        auto& constants = schema_.constants;
        for (const Formula& formula : schema_.statement()) {
            for (const Formula& leaf : free_variables(formula)) {
                const bool spelled_out = leaf.text().size() > 1 && !is_private(leaf.text()) &&
                                         !schema_.generalised.contains(leaf.text());
                if ((leaf.is(Shape::Name) || spelled_out) &&
                    std::find(constants.begin(), constants.end(), leaf.text()) == constants.end()) {
                    constants.push_back(leaf.text());
                }
            }
        }
    }

    [[nodiscard]] bool is_approximated(const Guard& guard) const {
        const Formulas& given = guard.arguments;
        const JokerSet stated = jokers_in(schema_.statement());
        switch (guard.kind) {
        case GuardKind::Pattern:
        case GuardKind::Instance:
        case GuardKind::Search: return true;
        case GuardKind::Subformula:
            return !given[2].is(Shape::Joker) || meet(jokers_of(given[3]), stated);
        case GuardKind::InHypotheses:
            return meet(jokers_in({given.begin(), given.end() - 1}), stated);
        case GuardKind::Variable: return !schema_.dependence_of(given[0]).empty();
        case GuardKind::Not:
            return !refuted_comparison(guard) && mentions_a_literal(guard) &&
                   !always_fails(guard.parts[0]);
        default: return false;
        }
    }

    [[nodiscard]] bool mentions_a_literal(const Guard& negation) const {
        const JokerSet jokers = jokers_in(Parts{.guards = negation.parts}.formulas());
        return meet(jokers, numerals_) || meet(jokers, strings_);
    }

    [[nodiscard]] bool always_fails(const Guard& guard) const {
        return guard.kind == GuardKind::Test && !comparison_of(guard, options_.normalised);
    }

    const Parts& written_;
    Solved solved_;
    SchemaOptions options_;
    Schema schema_;
    JokerSet numerals_;
    JokerSet strings_;
    Formulas contexts_; // the arguments of `bgethyp` and `bgetallhyp`
    Formulas places_;   // those of `blvar`
    std::map<std::string, JokerSet> fresh_;
};

} // namespace

Formulas Schema::statement() const {
    Formulas all = hypotheses;
    all.insert(all.end(), subgoals.begin(), subgoals.end());
    all.insert(all.end(), truths.begin(), truths.end());
    all.push_back(conclusion);
    return all;
}

JokerSet Schema::dependence_of(const Formula& formula) const {
    JokerSet found;
    for (const std::string& name : jokers_of(formula)) {
        if (const auto entry = dependence.find(name); entry != dependence.end()) {
            add(found, entry->second);
        }
    }
    return found;
}

Schema schema_of(const Parts& parts, const SchemaOptions& options) {
    return Builder(parts, options).build();
}

std::optional<logic::Number> natural_of(const Formula& formula,
                                        const logic::sets::IntegerBounds& bounds) {
    const bool whole = formula.is(Shape::Number) &&
                       formula.text().find_first_not_of("0123456789") == std::string::npos;
    const auto value = whole ? logic::Number::parse(formula.text()) : std::nullopt;
    return value && *value <= bounds.max_int ? value : std::nullopt;
}

} // namespace uriel::engine::b::rules
