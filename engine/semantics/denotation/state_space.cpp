#include "engine/semantics/denotation/state_space.hpp"

#include "engine/program/names.hpp"
#include "logic/data/datatype.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace uriel::engine::denotation {

using logic::Domain;
using logic::Op;
using logic::Term;
using logic::TypeKind;
using logic::Value;

namespace {

void check_size(std::size_t states, const Carrier& carrier) {
    if (states > carrier.most_states) {
        throw logic::LimitExceeded("the state space is too large");
    }
}

std::vector<Value> arrays(const Domain& domain, const Carrier& carrier) {
    const bool is_fixed = domain.length() && domain.length()->is(Op::Numeral);
    const std::int64_t longest =
        is_fixed ? std::max<std::int64_t>(domain.length()->number().to_int64().value_or(0), 0)
                 : carrier.longest_array;
    const std::vector<Value> elements = carrier.values(domain.element());
    std::vector<Value> all{Value::array({})};
    std::size_t shorter = 0;
    for (std::int64_t length = 1; length <= longest; ++length) {
        for (const std::size_t end = all.size(); shorter < end; ++shorter) {
            for (const Value& element : elements) {
                std::vector<Value> items(all[shorter].items().begin(), all[shorter].items().end());
                items.push_back(element);
                all.push_back(Value::array(std::move(items)));
            }
            check_size(all.size(), carrier);
        }
    }
    all.erase(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(is_fixed ? shorter : 0));
    std::sort(all.begin(), all.end());
    return all;
}

/// Each way to take one value of each domain.
std::vector<std::vector<Value>> product(const std::vector<Domain>& domains,
                                        const Carrier& carrier) {
    std::vector<std::vector<Value>> all(1);
    for (const Domain& domain : domains) {
        const std::vector<Value> values = carrier.values(domain);
        for (const std::vector<Value>& front : std::exchange(all, {})) {
            for (const Value& value : values) {
                all.emplace_back(front).push_back(value);
            }
            check_size(all.size(), carrier);
        }
    }
    return all;
}

/// In any order, and some more than once.
std::vector<Value> compounds(const Domain& domain, const Carrier& carrier) {
    const logic::Type type = domain.type();
    std::vector<Value> all;
    if (type.is(TypeKind::Pair)) {
        std::ranges::transform(product(domain.parts(), carrier), std::back_inserter(all),
                               Value::tuple);
    } else if (type.is_collection() || type.is(TypeKind::Map)) {
        const bool is_map = type.is(TypeKind::Map);
        const Domain item = is_map ? Domain::tuple(domain.parts()) : domain.element();
        for (const Value& list : arrays(Domain::sequence(item), carrier)) {
            const auto collect = is_map                   ? Value::map
                                 : type.is(TypeKind::Bag) ? Value::bag
                                                          : Value::set;
            all.push_back(collect({list.items().begin(), list.items().end()}));
        }
    } else if (type.is(TypeKind::Data)) {
        Carrier inner = carrier;
        inner.longest_array -= type.datatype().is_recursive ? 1 : 0;
        const auto& constructors = type.datatype().constructors;
        for (std::size_t which = 0; which < constructors.size() && carrier.longest_array >= 0;
             ++which) {
            for (const std::vector<Value>& fields : product(domain.fields(which), inner)) {
                all.push_back(Value::constructed(which, constructors[which].name, fields));
            }
        }
    } else {
        throw logic::LimitExceeded(type.to_string() + " has no finite carrier");
    }
    return all;
}

/// `lengths` has a value for each level of the domain that gives a length.
bool has_lengths(const Value& value, const Domain& domain, std::span<const logic::Number> lengths) {
    if (lengths.empty()) {
        return true;
    }
    const logic::Number count = static_cast<std::int64_t>(value.items().size());
    if (domain.length() && count != std::max(lengths[0], logic::Number(0))) {
        return false;
    }
    return std::all_of(value.items().begin(), value.items().end(), [&](const Value& item) {
        return has_lengths(item, domain.element(), lengths.subspan(domain.length() ? 1 : 0));
    });
}

} // namespace

std::vector<Value> Carrier::values(const Domain& domain) const {
    std::vector<Value> all;
    switch (domain.type().kind()) {
    case TypeKind::Bool: return {Value::of_bool(false), Value::of_bool(true)};
    case TypeKind::Array: return arrays(domain, *this);
    case TypeKind::Declared:
        for (std::int64_t ordinal = 0; ordinal < members; ++ordinal) {
            all.push_back(Value::element(ordinal));
        }
        return all;
    case TypeKind::Int:
    case TypeKind::Real:
        for (std::int64_t number = domain.is_natural() ? 0 : least; number <= greatest; ++number) {
            all.push_back(Value::of_number(number));
        }
        return all;
    default:
        all = compounds(domain, *this);
        std::sort(all.begin(), all.end());
        all.erase(std::unique(all.begin(), all.end()), all.end());
        return all;
    }
}

logic::EvaluatorOptions Carrier::evaluation() const {
    logic::EvaluatorOptions options;
    options.unspecified = 0;
    options.universe = members;
    return options;
}

std::optional<State> StateSpace::Slot::with_value(State state, const Value& value) const {
    const auto found = std::lower_bound(values.begin(), values.end(), value);
    if (found == values.end() || *found != value) {
        return std::nullopt;
    }
    return with_digit(state, static_cast<State>(found - values.begin()));
}

StateSpace::StateSpace(const Scope& scope, const Carrier& carrier) : carrier_(carrier) {
    for (const Meaning* meaning : scope.visible()) {
        if (meaning->role != Role::Procedure) {
            declare(meaning->declaration);
        }
    }
    TermReader assumed(*this, logic::conjunction(scope.obligation(Term()).context));
    for (State state = 0; state < size(); ++state) {
        is_possible_[state] = is_possible(state) && assumed.holds(state, state) ? 1 : 0;
    }
}

StateSpace StateSpace::extended(const Declarations& declarations) const {
    StateSpace inner = *this;
    for (const logic::Declaration& declaration : declarations) {
        inner.declare(declaration);
    }
    return inner;
}

void StateSpace::declare(const logic::Declaration& declaration) {
    Slot slot{declaration.name, carrier_.values(declaration.domain), size()};
    slot.count = static_cast<State>(slot.values.size());
    check_size(std::size_t{size()} * slot.count, carrier_);
    std::deque<TermReader> readers;
    const bool is_by_lengths = is_plain(declaration.domain);
    for (const Term length : is_by_lengths ? lengths_of(declaration.domain) : logic::Terms()) {
        readers.emplace_back(*this, length);
    }
    std::vector<std::uint8_t> possible;
    std::vector<logic::Number> lengths;
    for (const Value& value : slot.values) {
        for (State outer = 0; outer < size(); ++outer) {
            lengths.clear();
            for (TermReader& reader : readers) {
                lengths.push_back(reader.value(outer).number());
            }
            possible.push_back(
                is_possible(outer) && has_lengths(value, declaration.domain, lengths) ? 1 : 0);
        }
    }
    is_possible_ = std::move(possible);
    slots_.push_back(std::make_shared<const Slot>(std::move(slot)));
    if (!is_by_lengths) {
        TermReader in_type(*this, declaration.domain.contains(declaration.name));
        for (State state = 0; state < size(); ++state) {
            is_possible_[state] = is_possible(state) && in_type.holds(state, state) ? 1 : 0;
        }
    }
}

const StateSpace::Slot& StateSpace::slot(Term name) const {
    const Term current = name.is(Op::Initial) ? logic::current_of(name) : name;
    for (auto slot = slots_.rbegin(); slot != slots_.rend(); ++slot) {
        if ((*slot)->name == current) {
            return **slot;
        }
    }
    throw std::logic_error("`" + logic::to_string(name) + "` is not in the state space");
}

logic::Valuation StateSpace::valuation(State state) const {
    logic::Valuation valuation;
    for (const auto& slot : slots_) {
        valuation[slot->name] = slot->value(state);
    }
    return valuation;
}

TermReader::TermReader(const StateSpace& space, Term term)
    : term_(term), evaluator_(valuation_, space.carrier().evaluation()) {
    logic::Terms names = logic::free_names(term);
    for (const auto& slot : space.slots()) {
        if (term.contains(Op::Apply) && slot->name.is(Op::Constant) &&
            !is_among(slot->name, names)) {
            names.push_back(slot->name);
        }
    }
    for (const Term name : names) {
        sources_.push_back({name, &space.slot(name), name.is(Op::Initial)});
    }
}

const TermReader::Reading& TermReader::read(State start, State now) {
    std::uint64_t key = 0;
    for (const Source& source : sources_) {
        key = key * source.slot->count + source.slot->digit(source.is_initial ? start : now);
    }
    if (const auto found = known_.find(key); found != known_.end()) {
        return found->second;
    }
    for (const Source& source : sources_) {
        valuation_[source.name] = source.slot->value(source.is_initial ? start : now);
    }
    const std::optional<Value> result = evaluator_.evaluate(term_);
    if (!result) {
        throw logic::LimitExceeded("`" + logic::to_string(term_) + "` cannot be evaluated");
    }
    return known_[key] = {*result, !evaluator_.chosen()};
}

bool TermReader::holds(State start, State now) {
    return read(start, now).value.truth();
}

const Value& TermReader::value(State state) {
    return read(state, state).value;
}

const Value* TermReader::defined_value(State state) {
    const Reading& reading = read(state, state);
    return reading.is_defined ? &reading.value : nullptr;
}

} // namespace uriel::engine::denotation
