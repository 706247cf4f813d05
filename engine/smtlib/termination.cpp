#include "engine/smtlib/termination.hpp"

#include "engine/theory/facts.hpp"
#include "logic/data/measures.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace uriel::engine::smtlib {
namespace {

using logic::DataOp;
using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;
using Group = std::vector<const Function*>;

Terms own_calls(const Function& function) {
    Terms calls;
    logic::visit(function.body, [&](Term part) {
        if (part.is(Op::Apply) && &part.function() == &function) {
            calls.push_back(part);
        }
        return part.contains(Op::Apply);
    });
    return calls;
}

bool is_part_of(Term part, Term whole) {
    return is(part, DataOp::Field) && (part[0] == whole || is_part_of(part[0], whole));
}

/// The likeliest first: a datatype that every call takes apart, and then the other parameters that
/// change, and the distances that the body compares.
Terms single_measures(const Function& function) {
    const Terms calls = own_calls(function);
    const Terms names = function.parameter_names();
    Terms structural;
    Terms others;
    for (std::size_t position = 0; position < names.size(); ++position) {
        const Term name = names[position];
        const bool changes = calls.empty() || std::ranges::any_of(calls, [&](Term call) {
                                 return call[position] != name;
                             });
        if (name.type().is(logic::TypeKind::Data) && changes) {
            const bool always = std::ranges::all_of(
                calls, [&](Term call) { return is_part_of(call[position], name); });
            (always ? structural : others).push_back(name);
        } else if (name.type() == logic::Type::integer() && changes) {
            const bool rises =
                std::ranges::any_of(calls, [&](Term call) { return call[position].is(Op::Add); });
            if (!rises) {
                others.push_back(name);
            }
        }
    }
    logic::visit(function.body, [&](Term part) {
        if (part.is(logic::Family::Order) && part[0].type() == logic::Type::integer() &&
            part.loose() == 0 && !part.contains(Op::Apply) && !part.contains(Op::Data)) {
            others.push_back(logic::plus(logic::minus(part[0], part[1]), logic::numeral(1)));
            others.push_back(logic::plus(logic::minus(part[1], part[0]), logic::numeral(1)));
        }
        return true;
    });
    structural.append_range(others);
    return structural;
}

Term total_height(const Function& function) {
    Term total = logic::numeral(0);
    for (const Term name : function.parameter_names()) {
        if (name.type().is(logic::TypeKind::Data)) {
            total = logic::plus(total, logic::make(DataOp::Height, {name}));
        }
    }
    return total;
}

/// Each has a measure for every function of the group.
std::vector<Terms> measures_for(const Group& group) {
    constexpr std::size_t most_singles = 8;
    constexpr std::size_t most_paired = 3;
    std::vector<Terms> candidates;
    if (group.size() == 1) {
        Terms singles = single_measures(*group[0]);
        singles.resize(std::min(singles.size(), most_singles));
        for (const Term single : singles) {
            candidates.push_back({single});
        }
        candidates.push_back({total_height(*group[0])});
        singles.resize(std::min(singles.size(), most_paired));
        for (const Term first : singles) {
            for (const Term second : singles) {
                if (first != second) {
                    candidates.push_back({logic::tuple_of(Terms{first, second})});
                }
            }
        }
        return candidates;
    }
    // Where one function hands on its argument as it is, the order of the functions decides, and
    // then their other arguments.
    const auto add = [&](const std::function<Term(const Function&)>& main) {
        for (const bool forward : {true, false}) {
            Terms measures;
            for (const Function* function : group) {
                const std::int64_t place =
                    forward ? std::ssize(group) - std::ssize(measures) : std::ssize(measures);
                measures.push_back(logic::tuple_of(
                    Terms{main(*function), logic::numeral(place), total_height(*function)}));
            }
            if (!std::ranges::contains(candidates, measures)) {
                candidates.push_back(std::move(measures));
            }
        }
    };
    add(total_height);
    for (std::size_t choice = 0; choice < most_paired; ++choice) {
        add([choice](const Function& function) {
            Terms names = function.parameter_names();
            std::erase_if(names, [](Term name) { return !logic::is_measure(name.type()); });
            return names.empty() ? logic::numeral(0) : names[std::min(choice, names.size() - 1)];
        });
    }
    return candidates;
}

/// The obligations know no definition, so none leans on an equation that may have no solution.
bool measures_fall(const Group& group, const Terms& measures, obligations::Prover& prover) {
    std::map<const Function*, Function*> copies;
    Group copied;
    for (const Function* function : group) {
        Function& copy = Function::declare(function->name, function->parameters, function->result);
        copy.measure = measures[copied.size()];
        copied.push_back(copies[function] = &copy);
    }
    for (const auto& [function, copy] : copies) {
        copy->group = copied;
        copy->body = logic::rewrite(function->body, [&](Term part) {
            return part.is(Op::Apply) && copies.contains(&part.function())
                       ? logic::apply(*copies.at(&part.function()), part.children())
                       : part;
        });
    }
    Terms claims;
    for (const Function* copy : copied) {
        for (const Owed& owed : owed_by(*copy, Scope())) {
            claims.push_back(owed.obligation->formula);
        }
    }
    return std::ranges::all_of(claims, [&](Term claim) {
        return prover.glance({.formula = claim}).outcome == obligations::Outcome::Proved;
    });
}

} // namespace

std::optional<Term> likely_measure(const Function& function) {
    const Terms singles = own_calls(function).empty() ? Terms() : single_measures(function);
    return singles.empty() ? std::nullopt : std::optional(singles[0]);
}

const Function* first_that_may_not_end(const Terms& terms, obligations::Prover& prover) {
    std::set<const Function*> done;
    for (const Function* function : logic::functions_reached(terms)) {
        if (!function->has_body || !function->is_recursive() || done.contains(function)) {
            continue;
        }
        const Group group = function->group.empty() ? Group{function} : function->group;
        done.insert_range(group);
        if (std::ranges::none_of(measures_for(group), [&](const Terms& measures) {
                return measures_fall(group, measures, prover);
            })) {
            return function;
        }
    }
    return nullptr;
}

} // namespace uriel::engine::smtlib
