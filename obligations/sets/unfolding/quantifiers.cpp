// Unfolding brings in many quantifiers whose variables are tied to a value. They are removed here.
#include "obligations/sets/unfolding/unfolder.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

/// How large a formula may grow for the sake of removing a variable.
constexpr std::uint64_t growth_limit = 40'000;
constexpr std::int64_t widest_expanded_range = 8;
constexpr std::uint64_t expansion_limit = 1'000;

/// The connective over which the quantifier distributes, and the other one.
Op outer_of(Op quantifier) {
    return quantifier == Op::Forall ? Op::And : Op::Or;
}

Op inner_of(Op quantifier) {
    return quantifier == Op::Forall ? Op::Or : Op::And;
}

/// What the item lets the rest of the quantifier's body assume.
Term assumption(Op quantifier, Term item) {
    return quantifier == Op::Forall ? no(item) : item;
}

struct Pin {
    Term variable;
    Term value;
};

std::optional<Pin> pin_of(Term literal, const Terms& variables, bool solving) {
    for (const Term variable : variables) {
        if (literal == variable || (literal.is(Op::Not) && literal[0] == variable)) {
            return Pin{variable, logic::boolean(literal == variable)};
        }
        for (std::size_t side = 0; side < 2 && literal.is(Op::Eq); ++side) {
            const bool may_hold = solving ? variable.type().is(TypeKind::Int) &&
                                                literal[side].type().is(TypeKind::Int)
                                          : literal[side] == variable;
            if (may_hold && !logic::occurs(variable, literal[1 - side])) {
                if (const auto value = isolate(variable, literal[side], literal[1 - side])) {
                    return Pin{variable, *value};
                }
            }
        }
    }
    return std::nullopt;
}

bool holds_pin(Op quantifier, Term item, const Terms& variables) {
    if (is_ground(item)) {
        return false;
    }
    if (item.is(quantifier)) {
        return holds_pin(quantifier, item.body(), variables);
    }
    if (item.is(Op::And) || item.is(Op::Or)) {
        return holds_pin(quantifier, item[0], variables) ||
               holds_pin(quantifier, item[1], variables);
    }
    const Term literal = assumption(quantifier, item);
    return literal.is(Op::Eq) &&
           (pin_of(literal, variables, false) || pin_of(literal, variables, true));
}

/// Likely members of a space of sets, over new variables of the frame.
Terms simple_members(Term set, Term space, Scope::Frame& frame) {
    const Term nothing = b::empty_set(set.type().element());
    const auto one = [&frame](Type type) {
        return make(SetOp::Enumeration, {frame.pattern(type)});
    };
    if (is(space, SetOp::TotalFunctions)) {
        return {make(SetOp::Product, {space[0], one(target_type(set))})};
    }
    if (b::arrow_of(space).value_or(b::Arrow()).injective && source_type(set) == target_type(set)) {
        return {nothing, make(SetOp::Identity, {space[0]})};
    }
    if (is(space, SetOp::Pow) || is(space, SetOp::Fin)) {
        return {nothing, space[0], one(set.type().element())};
    }
    if (is(space, SetOp::Pow1) || is(space, SetOp::Fin1)) {
        return {one(set.type().element()), space[0]};
    }
    return b::arrow_of(space) || b::sequence_space_of(space)
               ? Terms{nothing, one(set.type().element())}
               : Terms();
}

/// A function of the wanted type that the formula names, as it is and changed at one point.
Terms neighbours_of(Term wanted, Term space, Term formula, Scope::Frame& frame) {
    const bool is_function = b::arrow_of(space).value_or(b::Arrow()).functional;
    for (const Term name : logic::free_names(formula)) {
        if (name.type() == wanted.type() && is_ground(name) && is_function) {
            const Term change = make(SetOp::Enumeration, {frame.pattern(name.type().element())});
            return {name, make(SetOp::Override, {name, change})};
        }
    }
    return {};
}

/// A set that has a member under a condition, although no term names one.
struct Inhabited {
    Term condition;
    Term set;
};

/// Parts of the space that counting shows not to be empty.
std::vector<Inhabited> inhabited_parts(Term space, Term formula) {
    if (is(space, SetOp::TotalInjections) || is(space, SetOp::Bijections)) {
        const Term fits = (is(space, SetOp::Bijections) ? eq : le)(card(space[0]), card(space[1]));
        return {{all({finite(space[0]), finite(space[1]), fits}), space}};
    }
    if (!b::sequence_space_of(space)) {
        return {};
    }
    Terms listed{space[0]};
    bool has_range = is(space, SetOp::Permutations);
    logic::visit(formula, [&](Term part) {
        for (std::size_t side = 0; side < 2 && part.is(Op::Eq); ++side) {
            if (is(part[side], SetOp::Range) && !is_ground(part[side]) &&
                part[1 - side].loose() == 0 && is_ground(part[1 - side]) &&
                part[side].type() == listed[0].type()) {
                listed[0] = part[1 - side];
                has_range = true;
            }
        }
        return true;
    });
    if (!has_range) {
        return {};
    }
    return {{finite(listed[0]), make(SetOp::Permutations, listed)}};
}

Term replacing(Op quantifier, Terms items, std::size_t position, Term replacement) {
    items[position] = replacement;
    return join(inner_of(quantifier), items);
}

} // namespace

Term Unfolder::quantifier(Term formula, bool positive) {
    Scope::Frame frame(scope_);
    logic::OpenedBinder opened = frame.open(formula);
    // A hint is kept on a lemma as it is asserted. Anywhere else it means only its formula.
    if (opened.body.is(Op::Trigger) && opened.body.children().size() == 2 && positive &&
        formula.is(Op::Forall) && opened.range.is(Op::True)) {
        const Term body = unfold(opened.body[0]);
        return body.is(Op::True) ? body
                                 : logic::forall(frame.variables(),
                                                 logic::make(Op::Trigger, {body, opened.body[1]}));
    }
    while (opened.body.is(Op::Trigger)) {
        opened.body = opened.body[0];
    }
    const bool universal = formula.is(Op::Forall);
    const Term body = universal ? logic::implies(opened.range, opened.body)
                                : logic::both(opened.range, opened.body);
    const Term closed = close(universal == positive ? Op::Forall : Op::Exists, frame.variables(),
                              unfold(body, positive));
    const bool seeks_a_set = !universal && !positive && closed.contains(Op::Forall);
    return seeks_a_set ? all({closed, failed_witnesses(frame.variables(), body)}) : closed;
}

/// A solver cannot make up a set. Where none satisfies the body, the simplest ones do not.
Term Unfolder::failed_witnesses(const Terms& variables, Term body) {
    constexpr std::size_t most_sets = 3;
    if (static_cast<std::size_t>(std::ranges::count_if(variables, is_set)) > most_sets) {
        return logic::boolean(true);
    }
    for (const Term condition : logic::conjuncts(body)) {
        const bool is_typing = is(condition, SetOp::Member) || is(condition, SetOp::Subset);
        if (!is_typing || !is_set(condition[0]) ||
            std::ranges::count(variables, condition[0]) == 0 ||
            logic::occurs(condition[0], condition[1])) {
            continue;
        }
        Scope::Frame frame(scope_);
        const Term set = condition[0];
        Terms witnesses = simple_members(
            set, is(condition, SetOp::Subset) ? make(SetOp::Pow, {condition[1]}) : condition[1],
            frame);
        std::ranges::copy(neighbours_of(set, condition[1], body, frame),
                          std::back_inserter(witnesses));
        Terms others = variables;
        std::erase(others, set);
        others.insert(others.end(), frame.variables().begin(), frame.variables().end());
        Terms failures;
        for (const Term witness : witnesses) {
            failures.push_back(
                unfold(logic::exists(others, logic::substitute(body, set, witness)), false));
        }
        for (const Inhabited& part : is(condition, SetOp::Member) && is_ground(condition[1])
                                         ? inhabited_parts(condition[1], body)
                                         : std::vector<Inhabited>()) {
            const Term fails = scope_.some_in(part.set, [&](Term member) {
                return no(logic::exists(others, logic::substitute(body, set, member)));
            });
            failures.push_back(unfold(given({part.condition}, fails)));
        }
        return all(failures);
    }
    return logic::boolean(true);
}

Term Unfolder::close(Op quantifier, Terms variables, Term body) {
    const Terms used = scope_variables(body);
    std::erase_if(variables, [&used](Term x) { return std::ranges::count(used, x) == 0; });
    if (variables.empty()) {
        return body;
    }
    if (body.is(outer_of(quantifier))) {
        Terms cases = split(body.op(), body);
        for (Term& part : cases) {
            part = close(quantifier, variables, part);
        }
        return join(body.op(), cases);
    }
    Terms outside;
    Terms items;
    for (const Term item : split(inner_of(quantifier), body)) {
        (logic::occurs_any(variables, item) ? items : outside).push_back(item);
    }
    const Term inside = join(inner_of(quantifier), items);
    std::optional<Term> closed = outside.empty() ? eliminate(quantifier, variables, items)
                                                 : close(quantifier, variables, inside);
    closed = closed ? closed : expand(quantifier, variables, items);
    outside.push_back(closed ? *closed
                             : logic::bind(quantifier, variables, logic::boolean(true), inside));
    return join(inner_of(quantifier), outside);
}

/// The one-point rule, and the steps that lay an equation bare for it.
std::optional<Term> Unfolder::eliminate(Op quantifier, const Terms& variables, const Terms& items) {
    const Term unit = logic::boolean(quantifier == Op::Exists);
    for (const bool solving : {false, true}) {
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (const auto pin = pin_of(assumption(quantifier, items[i]), variables, solving)) {
                const Term rest = replacing(quantifier, items, i, unit);
                return close(quantifier, variables,
                             unfold(logic::substitute(rest, pin->variable, pin->value)));
            }
        }
    }
    std::uint64_t size = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
        size += items[i].size();
        if (items[i].is(quantifier)) {
            Scope::Frame frame(scope_);
            const Term body = frame.open(items[i]).body;
            Terms more = variables;
            more.insert(more.end(), frame.variables().begin(), frame.variables().end());
            return close(quantifier, more, replacing(quantifier, items, i, body));
        }
    }
    std::uint64_t branches = 1;
    std::optional<std::size_t> chosen;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (items[i].is(outer_of(quantifier)) && holds_pin(quantifier, items[i], variables)) {
            const std::uint64_t more = split(items[i].op(), items[i]).size();
            branches = std::min(growth_limit, branches * (chosen ? 2 : more));
            chosen = chosen.value_or(i);
        }
    }
    if (!chosen || branches * (size - items[*chosen].size()) >= growth_limit) {
        return std::nullopt;
    }
    Terms cases = split(outer_of(quantifier), items[*chosen]);
    for (Term& part : cases) {
        part = close(quantifier, variables, replacing(quantifier, items, *chosen, part));
    }
    return join(outer_of(quantifier), cases);
}

/// Lists the cases of a variable that has only a few.
std::optional<Term> Unfolder::expand(Op quantifier, const Terms& variables, const Terms& items) {
    const Term body = join(inner_of(quantifier), items);
    for (const Term variable : variables) {
        std::optional<Number> low;
        std::optional<Number> high;
        for (const Term item : items) {
            const Term literal = assumption(quantifier, item);
            if (literal.is(Op::Le) && literal[0].is(Op::Numeral) && literal[1] == variable) {
                low = literal[0].number();
            } else if (literal.is(Op::Le) && literal[0] == variable && literal[1].is(Op::Numeral)) {
                high = literal[1].number();
            }
        }
        Terms cases;
        if (variable.type().is(TypeKind::Bool)) {
            cases = {logic::boolean(false), logic::boolean(true)};
        } else if (variable.type().is(TypeKind::Int) && low && high &&
                   *high - *low < widest_expanded_range) {
            for (Number n = *low; n <= *high; n = n + 1) {
                cases.push_back(num(n));
            }
        }
        if (cases.empty() || variables.size() > 3 || cases.size() * body.size() > expansion_limit) {
            continue;
        }
        for (Term& value : cases) {
            value = close(quantifier, variables, unfold(logic::substitute(body, variable, value)));
        }
        return join(outer_of(quantifier), cases);
    }
    return std::nullopt;
}

} // namespace uriel::obligations::sets
