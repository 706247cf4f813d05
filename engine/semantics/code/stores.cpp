#include "engine/semantics/code/stores.hpp"

#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <set>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using Place = Stores::Place;

void add_store(Stores::Places& places, Term target) {
    Place place;
    // Past the arrays, a store counts as one to the whole element.
    for (const Term part : path_to(target)) {
        if (!part.is(Op::Select)) {
            break;
        }
        place.emplace_back(part[1]);
    }
    places[variable_of(target)].push_back(std::move(place));
}

Stores::Places places_in(const Program& program, const Scope& scope);

/// A variable that is copied in and out again changes only where its parameter does.
void add_call(Stores::Places& places, const Program& call, const Scope& scope) {
    Stores::Places inner = places_in(call.body(), scope);
    for (std::size_t i = 0; i < call.parameters().size(); ++i) {
        const Parameter& parameter = call.parameters()[i];
        const Term argument = call.arguments()[i];
        const auto own = inner.extract(parameter.name());
        if (parameter.is_output() && !(parameter.is_input() && argument.is_name())) {
            add_store(places, argument);
        } else if (parameter.is_output() && own) {
            std::ranges::move(own.mapped(), std::back_inserter(places[argument]));
        }
    }
    for (auto& [variable, stores] : inner) {
        std::ranges::move(stores, std::back_inserter(places[variable]));
    }
}

Stores::Places places_in(const Program& program, const Scope& scope) {
    Stores::Places places;
    visit(program, [&](const Program& part) {
        if (part.is(Form::Assignment)) {
            for (std::size_t i = 0; i < part.targets().size(); ++i) {
                if (part.targets()[i] != part.values()[i]) {
                    add_store(places, part.targets()[i]);
                }
            }
        } else if (part.is(Form::Choice)) {
            add_store(places, part.targets()[0]);
        } else if (const ProcedurePtr item = item_called_by(part, scope)) {
            for (const Term variable : changed_by_call(*item, part.arguments())) {
                add_store(places, variable);
            }
        } else if (part.is(Form::Specification) || part.is(Form::Call)) {
            for (const Term target : part.is(Form::Call) ? part.arguments() : part.frame()) {
                add_store(places, target);
            }
        } else if (part.is(Form::Parameterised)) {
            add_call(places, part, scope);
        }
        return !part.is(Form::Parameterised);
    });
    return places;
}

/// `depth` indices lead to the two values, and the domain is theirs.
Term untouched_at(const std::vector<Place>& places, std::size_t depth, const logic::Domain& domain,
                  Term before, Term after) {
    if (std::ranges::any_of(places, [&](const Place& place) { return place.size() <= depth; })) {
        return {};
    }
    const Term index = logic::fresh_variable("i", logic::Type::integer());
    const Term old_item = logic::element_at(before, index);
    const Term new_item = logic::element_at(after, index);
    Term each = untouched_at(places, depth + 1, domain.element(), old_item, new_item);
    if (std::ranges::all_of(places, [&](const Place& place) { return place[depth].has_value(); })) {
        std::set<Term> stored;
        Term elsewhere;
        for (const Place& place : places) {
            if (const std::optional<Term>& at = place[depth]; at && stored.insert(*at).second) {
                elsewhere = logic::both(elsewhere, logic::make(Op::Ne, {index, *at}));
            }
        }
        each = logic::both(logic::implies(elsewhere, logic::equal(new_item, old_item)), each);
    }
    const Term as_long =
        domain.length() ? Term() : logic::equal(logic::length(after), logic::length(before));
    const Term in_range = logic::within(logic::numeral(0), index, logic::length(after));
    return each.is(Op::True)
               ? as_long
               : logic::both(as_long, logic::bind(Op::Forall, {&index, 1}, in_range, each));
}

} // namespace

Stores::Stores(const Program& program, const Scope& scope)
    : places_(places_in(program, scope)), has_command_(program.contains(Form::Command)) {
    const auto may_vary = [&](Term name) {
        return places_.contains(name) || scope.find(name) == nullptr;
    };
    for (auto& entry : places_) {
        for (Place& place : entry.second) {
            for (std::optional<Term>& index : place) {
                if (index && find_name(*index, may_vary)) {
                    index.reset();
                }
            }
        }
    }
}

Term Stores::untouched(const logic::Declaration& variable, Term before, Term after) const {
    if (has_command_) {
        return {};
    }
    const auto places = places_.find(variable.name);
    return places == places_.end()
               ? logic::equal(after, before)
               : untouched_at(places->second, 0, variable.domain, before, after);
}

} // namespace uriel::engine::semantics
