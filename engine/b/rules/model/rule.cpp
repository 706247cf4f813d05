#include "engine/b/rules/model/rule.hpp"

#include "engine/b/rules/formulas/notation.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

/// Whether no joker in the binder can mention its variables.
bool is_closed(const Formula& binder, const Formulas& around) {
    const Formulas free = free_variables(binder);
    return binder.is(Shape::Binder) && std::all_of(free.begin(), free.end(), [&](const auto& one) {
               return one.is(Shape::Name) || contains(around, one);
           });
}

Formulas extended(Formulas variables, const Formula& list) {
    const Formulas more = components(list);
    variables.insert(variables.end(), more.begin(), more.end());
    return variables;
}

Formula replace_leaf(const Formula& formula, const Formula& leaf, const Formula& by) {
    return formula == leaf
               ? by
               : formula.map([&](const Formula& child) { return replace_leaf(child, leaf, by); });
}

/// Gives the variables of each closed binder names of their own, so that one spelling may have
/// several types in a rule.
class Renamer {
public:
    Formula rename(const Formula& rule) {
        for (const Formula& variable : free_variables(rule)) {
            if (variable.is(Shape::Joker)) {
                shared_.push_back(variable);
            }
        }
        find_shared(rule, {});
        Formula result = separate(rule, {});
        for (const Formula& variable : shared_) {
            result = replace_leaf(result, variable, joker(variable.text()));
        }
        return result;
    }

private:
    void find_shared(const Formula& formula, const Formulas& around) {
        if (formula.binds() && !is_closed(formula, around)) {
            shared_ = extended(shared_, formula[0]);
        }
        const Formulas inner = formula.binds() ? extended(around, formula[0]) : around;
        for (std::size_t i = 0; i < formula.children().size(); ++i) {
            find_shared(formula[i], formula.has_in_scope(i) ? inner : around);
        }
    }

    Formula separate(const Formula& formula, const Formulas& around) {
        const Formulas inner = formula.binds() ? extended(around, formula[0]) : around;
        Formulas children;
        for (std::size_t i = 0; i < formula.children().size(); ++i) {
            children.push_back(separate(formula[i], formula.has_in_scope(i) ? inner : around));
        }
        Formula result = formula.with_children(std::move(children));
        if (formula.is(Shape::Binder)) {
            for (const Formula& variable : components(formula[0])) {
                if (!contains(shared_, variable)) {
                    const std::string own = variable.text() + "#" + std::to_string(++made_);
                    result = replace_leaf(result, variable, joker(own));
                }
            }
        }
        return result;
    }

    Formulas shared_;
    int made_ = 0;
};

void check_binders(const Formula& rule) {
    visit(rule, [](const Formula& part) {
        if (!part.binds()) {
            return;
        }
        const Formulas variables = components(part[0]);
        for (auto one = variables.begin(); one != variables.end(); ++one) {
            if (!one->is_variable()) {
                throw Malformed(quote(*one) + " is bound, but is no variable");
            }
            if (std::find(variables.begin(), one, *one) != one) {
                throw Malformed(quote(*one) + " is bound twice in " + quote(part[0]));
            }
        }
    });
}

Formula checked_formula(const Formula& formula) {
    visit(formula, [](const Formula& part) {
        if (is_guard(part)) {
            throw Malformed("the guard " + quote(part) +
                            " is inside a formula; guards are conjuncts of the antecedent, as in "
                            "`guard & (a or b) => (c => d)`");
        }
        if (part.is_infix("==")) {
            throw Malformed(quote(part) +
                            " is not the whole consequent; `==` binds tighter than `&`, `or` and "
                            "`=>`, so write `a == (b & c)`");
        }
    });
    return with_maplets(formula);
}

Guard with_values(Guard guard, const Assignment& values) {
    for (Formula& argument : guard.arguments) {
        argument = replace_jokers(argument, values);
    }
    for (Guard& part : guard.parts) {
        part = with_values(part, values);
    }
    return guard;
}

void collect_arguments(const std::vector<Guard>& guards, Formulas& found) {
    for (const Guard& guard : guards) {
        found.insert(found.end(), guard.arguments.begin(), guard.arguments.end());
        collect_arguments(guard.parts, found);
    }
}

} // namespace

const Formula& Parts::pattern() const {
    if (kind == RuleKind::Forward) {
        return antecedents.front();
    }
    return kind == RuleKind::Rewrite ? consequent[0] : consequent;
}

Formulas Parts::formulas() const {
    Formulas found = antecedents;
    found.push_back(consequent);
    collect_arguments(guards, found);
    return found;
}

Parts Parts::with(const Assignment& values) const {
    Parts result = *this;
    for (Guard& guard : result.guards) {
        guard = with_values(guard, values);
    }
    for (Formula& antecedent : result.antecedents) {
        antecedent = replace_jokers(antecedent, values);
    }
    result.consequent = replace_jokers(consequent, values);
    for (const Formula& formula : result.formulas()) {
        check_binders(formula);
    }
    return result;
}

Parts parts_of(const Formula& rule, bool forward) {
    check_binders(rule);
    const Formula whole = Renamer().rename(rule);
    const bool atomic = !whole.is_infix("=>");
    const Formula& consequent = atomic ? whole : whole[1];
    Parts parts;
    for (const Formula& conjunct : atomic ? Formulas() : conjuncts(whole[0])) {
        if (is_guard(conjunct)) {
            parts.guards.push_back(guard_of(conjunct));
        } else {
            parts.antecedents.push_back(checked_formula(conjunct));
        }
    }
    if (consequent.is_infix("==")) {
        parts.kind = RuleKind::Rewrite;
        parts.consequent = consequent.map(checked_formula);
        return parts;
    }
    parts.consequent = checked_formula(consequent);
    parts.kind = forward ? RuleKind::Forward : RuleKind::Backward;
    if (forward && parts.antecedents.empty()) {
        throw Malformed("a forward rule starts with the hypothesis that sets it off, and this one "
                        "has none");
    }
    return parts;
}

bool is_private(const std::string& joker_name) {
    return joker_name.find('#') != std::string::npos;
}

std::string_view to_string(RuleKind kind) {
    switch (kind) {
    case RuleKind::Forward: return "forward";
    case RuleKind::Rewrite: return "rewrite";
    default: return "backward";
    }
}

} // namespace uriel::engine::b::rules
