#include "engine/b/rules/application/usable_rule.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/validation/items.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

/// Whether it would change the rule's meaning for `other` to share a variable with `variable`.
bool can_disturb(const std::string& variable, const std::string& other, const Schema& schema) {
    bool disturbs = !is_private(variable);
    for (const Formula& formula : schema.statement()) {
        disturbs = disturbs || contains(free_variables(formula), joker(variable)) ||
                   schema.dependence_of(formula).contains(variable);
        visit(formula, [&](const Formula& part) {
            disturbs = disturbs || (part.binds() && jokers_of(part[0]).contains(variable) &&
                                    jokers_of(part).contains(other));
        });
    }
    return disturbs;
}

bool are_real_variables(const Formulas& names) {
    for (auto name = names.begin(); name != names.end(); ++name) {
        if (!name->is(Shape::Name) || (name->term() && !name->term()->is_name()) ||
            std::find(names.begin(), name, *name) != name) {
            return false;
        }
    }
    return true;
}

bool are_identical(const Formula& one, const Formula& other) {
    const Formulas some = components(one);
    const Formulas others = components(other);
    return as_pair(one) == as_pair(other) &&
           std::equal(some.begin(), some.end(), others.begin(),
                      [](const Formula& a, const Formula& b) { return a.term() == b.term(); });
}

} // namespace

UsableRule::UsableRule(Rule rule, const logic::sets::IntegerBounds& bounds)
    : rule_(std::move(rule)), bounds_(bounds), parts_(parts_of(rule_.formula, rule_.forward)),
      schema_(schema_of(parts_, {rule_.normalised, bounds})),
      pattern_(normal_form(parts_.pattern())), fact_(fact_of(rule_, bounds)) {
    for (const Formula& formula : parts_.formulas()) {
        jokers_.merge(jokers_of(formula));
    }
    for (const std::string& one : schema_.variables) {
        for (const std::string& other : schema_.variables) {
            if (one < other && can_disturb(one, other, schema_) &&
                can_disturb(other, one, schema_)) {
                kept_apart_.emplace_back(one, other);
            }
        }
    }
}

void UsableRule::name_the_rest(Filter& filter) const {
    std::vector<std::string> own;
    for (const std::string& name : jokers_) {
        if (filter.values().contains(name)) {
            continue;
        }
        if (is_private(name)) {
            own.push_back(name);
        } else {
            filter.match(joker(name), {Shape::Name, name});
        }
    }
    if (own.empty()) {
        return;
    }
    Formulas taken;
    const auto note = [&taken](const Formula& part) {
        if (part.is(Shape::Name)) {
            taken.emplace_back(Shape::Name, part.text());
        }
    };
    for (const auto& [name, value] : filter.values()) {
        visit(value, note);
    }
    for (const std::string& name : schema_.constants) {
        taken.emplace_back(Shape::Name, name);
    }
    for (const std::string& name : own) {
        const Formula wanted(Shape::Name, written_name(name));
        taken.push_back(contains(taken, wanted) ? renamed(wanted, taken) : wanted);
        filter.match(joker(name), taken.back());
    }
}

void UsableRule::check_lists(const Filter& filter) const {
    for (const auto& [name, spelled_out] : schema_.equated) {
        if (schema_.lists.contains(name) &&
            !(filter.apply(call("[", joker(name))) == filter.apply(call("[", spelled_out)))) {
            throw NoInstance("the list `" + name + "` is longer than the rule allows for");
        }
    }
}

Assignment UsableRule::coinciding_variables(const Filter& filter) const {
    for (const std::string& name : schema_.variables) {
        if (!are_real_variables(components(filter.values().at(name)))) {
            throw NoInstance("`" + name + "` is no list of distinct variables");
        }
    }
    Assignment same;
    for (const auto& [one, other] : kept_apart_) {
        const Formula& a = filter.values().at(one);
        const Formula& b = filter.values().at(other);
        if (!overlap(components(a), components(b))) {
            continue;
        }
        if (!are_identical(a, b)) {
            throw NoInstance("`" + one + "` and `" + other + "` share some of their variables");
        }
        same.emplace(other, replace_jokers(joker(one), same));
    }
    return same;
}

obligations::FactPtr UsableRule::admit(Filter& filter) const {
    name_the_rest(filter);
    check_lists(filter);
    const Assignment same = coinciding_variables(filter);
    if (same.empty()) {
        return fact_;
    }
    std::string key;
    for (const auto& [name, value] : same) {
        key += name + "=" + value.text() + " ";
    }
    const std::lock_guard lock(mutex_);
    obligations::FactPtr& fact = special_facts_[key];
    if (!fact) {
        fact = fact_of(rule_, bounds_, same);
    }
    return fact;
}

} // namespace uriel::engine::b::rules
