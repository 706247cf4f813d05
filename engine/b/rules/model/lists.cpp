#include "engine/b/rules/model/lists.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

bool is_literal(const Formula& formula) {
    return formula.is_call("[") || formula.is_call("{");
}

Formula first_item(const Formula& literal) {
    return chain(literal[0], ",").front();
}

/// The jokers that come first in a sequence that is matched.
JokerSet matched_heads(const Parts& parts) {
    Formulas patterns =
        parts.kind == RuleKind::Forward ? parts.antecedents : Formulas{parts.pattern()};
    for (const Guard& guard : flattened(parts.guards)) {
        for (std::size_t i = 0; i < guard.arguments.size(); ++i) {
            if (guard.matches(i)) {
                patterns.push_back(guard.arguments[i]);
            }
        }
    }
    JokerSet heads;
    for (const Formula& pattern : patterns) {
        visit(pattern, [&](const Formula& part) {
            if (part.is_call("[") && first_item(part).is(Shape::Joker)) {
                heads.insert(first_item(part).text());
            }
        });
    }
    return heads;
}

/// Whether the pattern is `(u, v)`, with two jokers that nothing but negated guards mention.
bool matches_every_list(const Formula& pattern, const Parts& parts) {
    if (!pattern.is_infix(",") || !pattern[0].is(Shape::Joker) || !pattern[1].is(Shape::Joker) ||
        pattern[0] == pattern[1]) {
        return false;
    }
    Parts positive = parts;
    positive.guards = flattened(parts.guards);
    std::erase_if(positive.guards, [](const Guard& guard) { return guard.kind == GuardKind::Not; });
    return std::ranges::none_of(positive.formulas(), [&](const Formula& formula) {
        const JokerSet jokers = jokers_of(formula);
        return jokers.contains(pattern[0].text()) || jokers.contains(pattern[1].text());
    });
}

/// By `bnot(bpattern(a, (u, v)))` or `bstring(a)`.
bool is_guarded(const Formula& head, const Parts& parts) {
    for (const Guard& guard : parts.guards) {
        const bool excludes = guard.kind == GuardKind::Not &&
                              guard.parts[0].kind == GuardKind::Pattern &&
                              guard.parts[0].arguments[0] == head &&
                              matches_every_list(guard.parts[0].arguments[1], parts);
        if (excludes || (guard.kind == GuardKind::String && guard.arguments[0] == head)) {
            return true;
        }
    }
    return false;
}

bool only_heads_literals(const Formula& head, const Formulas& statement) {
    int other_uses = 0;
    for (const Formula& formula : statement) {
        visit(formula, [&](const Formula& part) {
            other_uses += part == head ? 1 : 0;
            other_uses -= is_literal(part) && first_item(part) == head ? 1 : 0;
        });
    }
    return other_uses == 0;
}

/// `[a, b]` becomes `a <- b`, and `{a, b}` becomes `ran(a) \/ {b}`.
Formula over_sequences(const Formula& formula, const JokerSet& lists) {
    Formula result =
        formula.map([&](const Formula& child) { return over_sequences(child, lists); });
    if (!is_literal(formula) || !first_item(formula).is(Shape::Joker) ||
        !lists.contains(first_item(formula).text())) {
        return result;
    }
    Formulas items = chain(result[0], ",");
    if (formula.is_call("[")) {
        return join(items, "<-");
    }
    for (Formula& item : items) {
        item = call(&item == &items.front() ? "ran" : "{", item);
    }
    return join(items, "\\/");
}

} // namespace

void read_lists(const Parts& written, const Parts& solved, const JokerSet& numerals,
                Schema& schema) {
    JokerSet lists;
    for (const std::string& name : matched_heads(solved)) {
        if (!schema.variables.contains(name) && !numerals.contains(name) &&
            !is_guarded(joker(name), solved)) {
            (only_heads_literals(joker(name), schema.statement()) ? lists : schema.misused_lists)
                .insert(name);
        }
    }
    for (Formulas* formulas : {&schema.hypotheses, &schema.subgoals, &schema.truths}) {
        for (Formula& formula : *formulas) {
            formula = over_sequences(formula, lists);
        }
    }
    schema.conclusion = over_sequences(schema.conclusion, lists);
    for (const std::string& name : lists) {
        schema.truths.push_back(infix(joker(name), ":", call("seq1", call("ran", joker(name)))));
        schema.approximations.push_back("the list `" + name + "`");
    }
    schema.lists = lists;

    JokerSet heads;
    for (const Formula& formula : written.formulas()) {
        visit(formula, [&](const Formula& part) {
            if (is_literal(part) && first_item(part).is(Shape::Joker)) {
                heads.insert(first_item(part).text());
            }
        });
    }
    for (const auto& [name, value] : schema.equated) {
        if (heads.contains(name) &&
            (value.is_infix(",") || (value.is(Shape::Joker) && lists.contains(value.text())))) {
            schema.lists.insert(name);
        }
    }
}

} // namespace uriel::engine::b::rules
