#include "engine/b/rules/formulas/matching.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

/// A bound identifier is kept as a joker that only an identifier of its spelling matches.
bool is_spelled_out(const std::string& joker_name) {
    return joker_name.size() > 1 && joker_name.find('#') == std::string::npos;
}

Formula as_variable_list(const Formula& tuple, const std::string& binder) {
    const Formulas variables = components(tuple);
    for (auto one = variables.begin(); one != variables.end(); ++one) {
        if (!one->is(Shape::Name) || std::find(variables.begin(), one, *one) != one) {
            throw NoInstance(quote(tuple) + " is no list of distinct variables");
        }
    }
    Formula list = join(variables, ",");
    const bool shape_matters = binder == "%" || binder == "SET";
    if (shape_matters && !(as_pair(list) == as_pair(tuple))) {
        throw NoInstance(quote(tuple) + " is not nested to the left");
    }
    return list;
}

void pair_up(const Formula& target, const Formula& value, Formulas& names, Formulas& values) {
    if (target.is(Shape::Name) && !contains(names, target)) {
        names.push_back(target);
        values.push_back(value);
    } else if (target.is_infix("|->") && value.is_infix("|->")) {
        pair_up(target[0], value[0], names, values);
        pair_up(target[1], value[1], names, values);
    } else {
        throw NoInstance(quote(value) + " cannot be put for " + quote(target));
    }
}

Formula carry_out(const Formula& target, const Formula& value, const Formula& body) {
    Formulas names;
    Formulas values;
    pair_up(as_pair(target), as_pair(value), names, values);
    return substitute(body, names, values);
}

Formula substitute_in_binder(const Formula& binder, const Formulas& names, const Formulas& values) {
    const Formulas bound = components(binder[0]);
    const Formulas free = free_variables(binder);
    Formulas inner_names;
    Formulas inner_values;
    Formulas incoming;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (contains(free, names[i])) {
            inner_names.push_back(names[i]);
            inner_values.push_back(values[i]);
            const Formulas brought = free_variables(values[i]);
            incoming.insert(incoming.end(), brought.begin(), brought.end());
        }
    }
    Formulas taken = incoming;
    taken.insert(taken.end(), free.begin(), free.end());
    taken.insert(taken.end(), bound.begin(), bound.end());
    for (const Formula& variable : bound) {
        if (contains(incoming, variable)) {
            inner_names.push_back(variable);
            inner_values.push_back(taken.emplace_back(renamed(variable, taken)));
        }
    }
    return binder.map(
        [&](const Formula& child) { return substitute(child, inner_names, inner_values); });
}

using Rebuild = std::function<Formula(const Formula&)>;
using Accept = std::function<bool(const Occurrence&)>;

bool search(const Formula& formula, const Formulas& bound, const Rebuild& rebuild,
            const Accept& accept) {
    Formulas inner;
    if (formula.binds()) {
        inner = components(formula[0]);
        inner.insert(inner.end(), bound.begin(), bound.end());
    }
    const auto in_child = [&](std::size_t position) {
        const Rebuild around = [&](const Formula& replacement) {
            Formulas children = formula.children();
            children[position] = replacement;
            return rebuild(formula.with_children(std::move(children)));
        };
        return search(formula[position], formula.has_in_scope(position) ? inner : bound, around,
                      accept);
    };
    // A formula stands where its operator does: after its left operand, if it has one.
    const bool has_left = formula.is(Shape::Infix) || formula.is_call("~");
    for (std::size_t i = formula.children().size(); i > (has_left || formula.binds() ? 1 : 0);
         --i) {
        if (in_child(i - 1)) {
            return true;
        }
    }
    const bool is_formula = !formula.is_infix(",") && !formula.is(Shape::Label) &&
                            !(formula.is_infix(":") && formula[0].is(Shape::Label));
    return (is_formula && accept({formula, bound, rebuild})) || (has_left && in_child(0));
}

} // namespace

Formula replace_jokers(const Formula& formula, const Assignment& values) {
    if (formula.is(Shape::Joker)) {
        const auto found = values.find(formula.text());
        return found == values.end() ? formula : found->second;
    }
    return formula.map([&](const Formula& child) { return replace_jokers(child, values); });
}

bool Filter::is_list(const std::string& name) const {
    return lists_ != nullptr && lists_->contains(name);
}

Filter::Place Filter::place_of_child(const Formula& parent, std::size_t position, Place place) {
    if (parent.is_call("[") || parent.is_call("{")) {
        return Place::Items;
    }
    if (position == 0 && parent.is_infix(",")) {
        return place;
    }
    return position == 0 && parent.binds() ? Place::Whole : Place::Operand;
}

bool Filter::match(const Formula& pattern, const Formula& formula) {
    return match(pattern, formula, Place::Whole);
}

bool Filter::match(const Formula& pattern, const Formula& formula, Place place) {
    if (pattern.is(Shape::Joker)) {
        return match_joker(pattern.text(), formula, place);
    }
    if (!pattern.is(formula.shape(), formula.text()) ||
        pattern.children().size() != formula.children().size()) {
        return false;
    }
    for (std::size_t i = 0; i < pattern.children().size(); ++i) {
        if (!match(pattern[i], formula[i], place_of_child(pattern, i, place))) {
            return false;
        }
    }
    return true;
}

bool Filter::match_joker(const std::string& name, const Formula& formula, Place place) {
    if ((place == Place::Items && formula.is_infix(",") && !is_list(name)) ||
        (is_spelled_out(name) && !formula.is(Shape::Name, name))) {
        return false;
    }
    const Formula& value = values_.emplace(name, formula).first->second;
    return place == Place::Items && is_list(name) ? value == formula
                                                  : as_pair(value) == as_pair(formula);
}

Formula Filter::apply(const Formula& pattern) const {
    return normal_form(apply(pattern, Place::Whole));
}

Formula Filter::apply(const Formula& pattern, Place place) const {
    if (pattern.is(Shape::Joker)) {
        const auto found = values_.find(pattern.text());
        if (found == values_.end()) {
            return {Shape::Name, written_name(pattern.text())};
        }
        const bool as_list =
            place == Place::Whole || (place == Place::Items && is_list(pattern.text()));
        return as_list ? found->second : as_pair(found->second);
    }
    Formulas children;
    for (std::size_t i = 0; i < pattern.children().size(); ++i) {
        children.push_back(apply(pattern[i], place_of_child(pattern, i, place)));
    }
    if (pattern.is(Shape::Substitution)) {
        return carry_out(children[0], children[1], children[2]);
    }
    if (pattern.is(Shape::Binder)) {
        children[0] = as_variable_list(children[0], pattern.text());
    }
    return pattern.with_children(std::move(children));
}

Formula renamed(const Formula& name, const Formulas& taken) {
    const std::string stem = name.text().substr(0, name.text().find('$'));
    for (int suffix = 1;; ++suffix) {
        const std::string text = stem + "$" + std::to_string(suffix);
        if (!contains(taken, Formula(Shape::Name, text))) {
            return name.term()
                       ? Formula(Shape::Name, text, logic::variable(text, name.term()->type()))
                       : Formula(Shape::Name, text);
        }
    }
}

Formula substitute(const Formula& formula, const Formulas& names, const Formulas& values) {
    if (formula.is(Shape::Name)) {
        const auto found = std::find(names.begin(), names.end(), formula);
        return found == names.end() ? formula
                                    : values[static_cast<std::size_t>(found - names.begin())];
    }
    if (formula.is(Shape::Binder)) {
        return substitute_in_binder(formula, names, values);
    }
    return formula.map([&](const Formula& child) { return substitute(child, names, values); });
}

bool find_rightmost(const Formula& whole, const std::function<bool(const Occurrence&)>& accept) {
    return search(whole, {}, [](const Formula& replacement) { return replacement; }, accept);
}

} // namespace uriel::engine::b::rules
