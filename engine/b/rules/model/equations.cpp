#include "engine/b/rules/model/equations.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

void extend(Assignment& values, const Assignment& more) {
    for (auto& [name, value] : values) {
        value = replace_jokers(value, more);
    }
    values.insert(more.begin(), more.end());
}

bool is_letter(const Formula& formula) {
    return formula.is(Shape::Joker) && formula.text().size() == 1;
}

bool unify(const Formula& one, const Formula& other, Assignment& found) {
    const Formula a = replace_jokers(one, found);
    const Formula b = replace_jokers(other, found);
    if (a == b) {
        return true;
    }
    if (is_letter(a) || is_letter(b)) {
        const Formula& name = is_letter(b) ? b : a;
        const Formula& value = is_letter(b) ? a : b;
        if (jokers_of(value).contains(name.text())) {
            return false;
        }
        extend(found, {{name.text(), value}});
        return true;
    }
    // A substitution is carried out before it is matched, so its parts say nothing.
    return a.is(b.shape(), b.text()) && !a.is(Shape::Substitution) &&
           std::equal(a.children().begin(), a.children().end(), b.children().begin(),
                      b.children().end(),
                      [&](const Formula& x, const Formula& y) { return unify(x, y, found); });
}

/// Whether the order of the list's variables is immaterial, because only `!` and `#` use the list.
bool is_only_quantified(const Formula& list, const Parts& parts) {
    Formulas used = parts.antecedents;
    used.push_back(parts.consequent);
    int searches = 0;
    for (const Guard& guard : parts.guards) {
        if (guard.kind == GuardKind::Search && guard.arguments[1] == list) {
            ++searches;
        } else if (guard.kind != GuardKind::NotFree && guard.kind != GuardKind::Variable) {
            used.insert(used.end(), guard.arguments.begin(), guard.arguments.end());
        }
    }
    int uses = 0;
    int quantified = 0;
    for (const Formula& formula : used) {
        visit(formula, [&](const Formula& part) {
            uses += part == list ? 1 : 0;
            const bool quantifies = part.is(Shape::Binder, "!") || part.is(Shape::Binder, "#");
            quantified += quantifies && contains(components(part[0]), list) ? 1 : 0;
        });
    }
    return searches == 1 && quantified > 0 && uses == quantified;
}

std::optional<Assignment> solution_of(const Guard& guard, const Parts& parts) {
    const Formulas& given = guard.arguments;
    Assignment found;
    bool solved = false;
    switch (guard.kind) {
    case GuardKind::Pattern: solved = unify(given[0], given[1], found); break;
    case GuardKind::Test:
        solved = given[0].is_infix("=") && given[0].size() == 3 &&
                 unify(given[0][0], given[0][1], found);
        break;
    case GuardKind::Search:
        solved = given.size() == 3 && std::all_of(given.begin(), given.end(), is_letter) &&
                 is_only_quantified(given[1], parts) &&
                 unify(infix(given[2], ",", given[0]), given[1], found);
        break;
    case GuardKind::Instance:
        solved = is_letter(given[2]) && unify(instance_of(guard), given[2], found);
        break;
    default: break;
    }
    return solved ? std::optional(found) : std::nullopt;
}

} // namespace

Formula instance_of(const Guard& bmatch) {
    const Formulas& given = bmatch.arguments;
    return {Shape::Substitution, ":=", Formulas{given[0], as_pair(given[3]), given[1]}};
}

Solved solve_equations(const Parts& parts) {
    Solved solved{parts, {}};
    solved.parts.guards = flattened(parts.guards);
    // The two that are identities of text come first: the others need to see their outcome.
    for (const GuardKind kind :
         {GuardKind::Pattern, GuardKind::Test, GuardKind::Search, GuardKind::Instance}) {
        for (std::size_t i = 0; i < solved.parts.guards.size();) {
            const Guard& guard = solved.parts.guards[i];
            const auto found = guard.kind == kind ? solution_of(guard, solved.parts) : std::nullopt;
            if (!found) {
                ++i;
                continue;
            }
            solved.parts.guards.erase(solved.parts.guards.begin() + static_cast<std::ptrdiff_t>(i));
            solved.parts = solved.parts.with(*found);
            extend(solved.equated, *found);
        }
    }
    return solved;
}

} // namespace uriel::engine::b::rules
