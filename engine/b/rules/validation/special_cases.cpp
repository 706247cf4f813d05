#include "engine/b/rules/validation/special_cases.hpp"

#include "engine/b/rules/formulas/notation.hpp"

namespace uriel::engine::b::rules {
namespace {

constexpr std::size_t most_cases = 12;

Guard pattern_guard(const Guard& search, Formula formula, Formula pattern) {
    return {GuardKind::Pattern, search.written, {std::move(formula), std::move(pattern)}, {}};
}

SpecialCase with_search_solved(SpecialCase found, std::size_t position, const std::string& op) {
    const Guard search = found.parts.guards[position];
    const Formulas& given = search.arguments;
    const Formula rest = given.size() == 3 ? given[2] : joker("rest#" + std::to_string(position));
    const Formula list = infix(given[0], op, rest);
    found.parts.guards[position] = pattern_guard(search, list, given[1]);
    if (given.size() == 4) {
        found.parts.guards.push_back(pattern_guard(search, infix(given[3], op, rest), given[2]));
    }
    found.description +=
        (found.description.empty() ? "" : " and ") + quote(given[1]) + " is " + quote(list);
    return found;
}

} // namespace

std::vector<SpecialCase> with_longer_lists(const Parts& parts, const JokerSet& lists) {
    std::vector<SpecialCase> cases;
    for (const std::string& name : lists) {
        Formula list = joker(name + "1#");
        for (const char* item : {"2#", "3#"}) {
            list = infix(list, ",", joker(name + item));
            cases.push_back(
                {parts.with({{name, list}}), "`" + name + "` is the list " + quote(list)});
        }
    }
    return cases;
}

std::vector<SpecialCase> special_cases(const Parts& parts, const Schema& schema) {
    Parts opened = parts;
    opened.guards = flattened(parts.guards);
    std::vector<SpecialCase> cases = with_longer_lists(opened, schema.lists);
    bool is_special = !cases.empty();
    cases.insert(cases.begin(), {opened, ""});
    for (std::size_t position = 0; position < opened.guards.size(); ++position) {
        if (opened.guards[position].kind != GuardKind::Search) {
            continue;
        }
        is_special = true;
        std::vector<SpecialCase> solved;
        const Formula list = replace_jokers(opened.guards[position].arguments[1], schema.equated);
        for (const SpecialCase& one : cases) {
            for (const char* op : {"&", "or", "\\/", "/\\"}) {
                if ((list.is(Shape::Joker) || list.is_infix(op)) && solved.size() < most_cases) {
                    solved.push_back(with_search_solved(one, position, op));
                }
            }
        }
        cases = std::move(solved);
    }
    return is_special ? cases : std::vector<SpecialCase>();
}

} // namespace uriel::engine::b::rules
