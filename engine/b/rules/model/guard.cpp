#include "engine/b/rules/model/guard.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace uriel::engine::b::rules {
namespace {

struct Spelling {
    std::string_view name;
    GuardKind kind;
    std::size_t fewest;
    std::size_t most;
};

constexpr std::array<Spelling, 16> spellings = {{
    {"binhyp", GuardKind::InHypotheses, 1, 3},
    {"bgethyp", GuardKind::MainHypotheses, 1, 1},
    {"bgetallhyp", GuardKind::AllHypotheses, 1, 1},
    {"band", GuardKind::Both, 2, 2},
    {"bnot", GuardKind::Not, 1, 1},
    {"bfresh", GuardKind::Fresh, 3, 3},
    {"blvar", GuardKind::BoundVariables, 1, 1},
    {"bmatch", GuardKind::Instance, 4, 4},
    {"bnum", GuardKind::Numeral, 1, 1},
    {"bpattern", GuardKind::Pattern, 2, 2},
    {"bsearch", GuardKind::Search, 3, 4},
    {"bstring", GuardKind::String, 1, 1},
    {"bsubfrm", GuardKind::Subformula, 4, 4},
    {"btest", GuardKind::Test, 1, 1},
    {"bvrb", GuardKind::Variable, 1, 1},
    {"bguard", GuardKind::Proof, 1, 1},
}};

/// The `f` of `f(x)`; empty for anything else.
std::string_view applied_name(const Formula& formula) {
    return formula.is_infix("(") && formula[0].is(Shape::Name) ? formula[0].text()
                                                               : std::string_view();
}

const Spelling* spelling_of(const Formula& formula) {
    const auto* found = std::find_if(spellings.begin(), spellings.end(), [&](const auto& one) {
        return one.name == applied_name(formula);
    });
    return found == spellings.end() ? nullptr : found;
}

bool is_write(const Formula& formula) {
    return applied_name(formula) == "bcall" && formula[1].is_infix(":") &&
           applied_name(formula[1][1]) == "bwritef";
}

bool is_mechanism(const Formula& formula) {
    return applied_name(formula).starts_with("Fast_Prove_");
}

Formula claim_of(std::string_view mechanism, const Formula& argument) {
    if (mechanism == "Fast_Prove_Positif") {
        return infix({Shape::Number, "0"}, "<=", argument);
    }
    if (mechanism == "Fast_Prove_Num") {
        return infix(argument, ":", constant("INTEGER"));
    }
    if (mechanism == "Fast_Prove_Difference" || mechanism == "Fast_Prove_Order" ||
        mechanism == "Fast_Prove_Distinction") {
        return argument;
    }
    if (mechanism == "attempt_to_prove" &&
        applied_name(argument) == "a_t_t_e_m_p_t__t_o__p_r_o_v_e" && argument[1].is_infix("|")) {
        return argument[1][0];
    }
    throw Malformed("`" + std::string(mechanism) + ": " + to_string(argument) +
                    "` is no call of a mechanism of the prover");
}

Formula claim_of(const Formula& guard) {
    if (is_mechanism(guard)) {
        return claim_of(applied_name(guard), guard[1]);
    }
    if (!guard[1].is_infix(":") || !guard[1][0].is(Shape::Name)) {
        throw Malformed(quote(guard) + " is not of the form `bguard(mechanism: formula)`");
    }
    return claim_of(guard[1][0].text(), guard[1][1]);
}

/// A surplus goes to the first argument, which is then a list: `(a, b), c` and `a, b, c` are one.
Formulas arguments_of(const Formula& guard, const Spelling& spelling) {
    Formulas items = chain(guard[1], ",");
    if (items.size() < spelling.fewest) {
        throw Malformed(quote(guard) + " needs " + std::to_string(spelling.fewest) +
                        " arguments; `,` binds tighter than `:`, `=`, `&` and `=>`, so put such "
                        "an argument in brackets");
    }
    if (items.size() > spelling.most) {
        const auto rest = items.end() - static_cast<std::ptrdiff_t>(spelling.most - 1);
        items[0] = join({items.begin(), rest}, ",");
        items.erase(items.begin() + 1, rest);
    }
    return items;
}

Formula list_with_maplets(const Formula& list) {
    return list.is_infix(",") ? infix(list_with_maplets(list[0]), ",", with_maplets(list[1]))
                              : with_maplets(list);
}

Guard guard_of_conjunction(const Formula& formula) {
    if (formula.is_infix("&")) {
        return {GuardKind::Both,
                formula,
                {},
                {guard_of_conjunction(formula[0]), guard_of_conjunction(formula[1])}};
    }
    if (!is_guard(formula)) {
        throw Malformed("`band` and `bnot` take guards, and " + quote(formula) + " is none");
    }
    return guard_of(formula);
}

} // namespace

bool Guard::matches(std::size_t position) const {
    switch (kind) {
    case GuardKind::InHypotheses: return arguments.size() < 3 || position > 0;
    case GuardKind::MainHypotheses:
    case GuardKind::AllHypotheses:
    case GuardKind::BoundVariables:
    case GuardKind::Fresh:
    case GuardKind::Instance:
    case GuardKind::Pattern: return position + 1 == arguments.size();
    case GuardKind::Search: return position == 0 || position == 2;
    case GuardKind::Subformula: return position == 0 || position == 3;
    default: return false;
    }
}

std::vector<std::size_t> Guard::order() const {
    if (kind == GuardKind::Subformula) {
        return {2, 0, 1, 3};
    }
    if (kind == GuardKind::Search) {
        return arguments.size() == 4 ? std::vector<std::size_t>{1, 0, 3, 2}
                                     : std::vector<std::size_t>{1, 0, 2};
    }
    std::vector<std::size_t> positions(arguments.size());
    std::iota(positions.begin(), positions.end(), 0);
    return positions;
}

bool is_guard(const Formula& formula) {
    return formula.is_infix("\\") || spelling_of(formula) != nullptr || is_write(formula) ||
           is_mechanism(formula);
}

Guard guard_of(const Formula& formula) {
    if (is_write(formula)) {
        return {GuardKind::Write, formula, {}, {}};
    }
    const Spelling* spelling = spelling_of(formula);
    if (is_mechanism(formula) || (spelling != nullptr && spelling->kind == GuardKind::Proof)) {
        return {GuardKind::Proof, formula, {with_maplets(claim_of(formula))}, {}};
    }
    Guard guard{spelling == nullptr ? GuardKind::NotFree : spelling->kind, formula, {}, {}};
    const bool nests = guard.kind == GuardKind::Both || guard.kind == GuardKind::Not;
    for (const Formula& argument :
         spelling == nullptr ? formula.children() : arguments_of(formula, *spelling)) {
        if (nests) {
            guard.parts.push_back(guard_of_conjunction(argument));
        } else {
            guard.arguments.push_back(list_with_maplets(argument));
        }
    }
    return guard;
}

std::vector<Guard> flattened(const std::vector<Guard>& guards) {
    std::vector<Guard> found;
    for (const Guard& guard : guards) {
        const auto more =
            guard.kind == GuardKind::Both ? flattened(guard.parts) : std::vector<Guard>{guard};
        found.insert(found.end(), more.begin(), more.end());
    }
    return found;
}

std::optional<Formula> comparison_of(const Guard& test, bool normalised) {
    const Formula tested = normalised ? normal_form(test.arguments[0]) : test.arguments[0];
    const std::array operators = {"=", "/=", "<", "<=", ">", ">="};
    const bool compares = std::any_of(operators.begin(), operators.end(),
                                      [&](const char* op) { return tested.is_infix(op); });
    return compares && tested[0].children().empty() && tested[1].children().empty()
               ? std::optional(tested)
               : std::nullopt;
}

Formula with_maplets(const Formula& formula) {
    if (formula.is_call("{") || formula.is_call("[")) {
        return formula.map(list_with_maplets);
    }
    Formulas children;
    for (const Formula& child : formula.children()) {
        children.push_back(formula.binds() && children.empty() ? child : with_maplets(child));
    }
    return formula.is_infix(",") ? infix(children[0], "|->", children[1])
                                 : formula.with_children(std::move(children));
}

} // namespace uriel::engine::b::rules
