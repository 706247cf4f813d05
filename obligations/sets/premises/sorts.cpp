#include "obligations/sets/premises/sorts.hpp"

#include "logic/sets/evaluator.hpp"

#include <algorithm>
#include <deque>
#include <map>

namespace uriel::obligations::sets {
namespace {

/// Terms are walked as trees.
constexpr std::uint32_t largest_formula = 2'000'000;

/// A class for each place, from left to right, at which a type has `INTEGER`.
using Places = std::vector<std::size_t>;
using PlaceSpan = std::span<const std::size_t>;

std::size_t count_places(Type type) {
    std::size_t count = type.is(TypeKind::Int) ? 1 : 0;
    for (const Type part : type.parts()) {
        count += count_places(part);
    }
    return count;
}

PlaceSpan part_of(PlaceSpan places, Type tuple, std::size_t position) {
    for (std::size_t i = 0; i < position; ++i) {
        places = places.subspan(count_places(tuple.parts()[i]));
    }
    return places.first(count_places(tuple.parts()[position]));
}

/// The name that stands for the set that the hypothesis declares, if it is one of integers.
std::optional<Term> carrier_declared_by(Term fact) {
    const bool is_deferred = is(fact, SetOp::Member) && is(fact[1], SetOp::Fin1) &&
                             fact[1][0] == fact[0] && fact[0].type().element().is(TypeKind::Int);
    const bool is_listed = is(fact, SetOp::Distinct) && fact[0].type().is(TypeKind::Int);
    return (is_deferred || is_listed) && fact[0].is_name() ? std::optional(fact[0]) : std::nullopt;
}

/// Finds which places must have the same type, and then builds the formulas again. The builders
/// check the result, so a mistake in the first half can only cost the proof.
class Inference {
public:
    explicit Inference(const logic::Substitution& known) : known_(known) {}

    std::optional<Terms> retyped(const Terms& formulas, const Terms& carriers) {
        if (std::ranges::any_of(formulas, [](Term f) { return f.size() > largest_formula; })) {
            return std::nullopt;
        }
        try {
            std::ranges::for_each(formulas, [this](Term formula) { infer(formula); });
            if (!carriers.empty() && !give_types(carriers)) {
                return std::nullopt;
            }
            Terms result;
            for (const Term formula : formulas) {
                result.push_back(build(formula));
            }
            return result;
        } catch (const logic::TypeError&) {
            return std::nullopt;
        }
    }

    [[nodiscard]] const logic::Substitution& new_names() const { return new_names_; }

private:
    struct Class {
        std::size_t parent;
        std::optional<Type> type;
    };
    using Letters = std::map<char, Places>;

    bool give_types(const Terms& carriers) {
        std::size_t count = 0;
        for (const Term carrier : carriers) {
            std::optional<Type>& type = classes_[root(of_names_.at(carrier).front())].type;
            if (!type) {
                type = Type::declared("sort " + std::to_string(++count));
            }
        }
        return count > 0;
    }

    std::size_t new_class(std::optional<Type> type = std::nullopt) {
        classes_.push_back({classes_.size(), type});
        return classes_.size() - 1;
    }

    std::size_t root(std::size_t place) {
        while (classes_[place].parent != place) {
            place = classes_[place].parent = classes_[classes_[place].parent].parent;
        }
        return place;
    }

    void unify(PlaceSpan a, PlaceSpan b) {
        for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
            const std::size_t kept = root(a[i]);
            Class& other = classes_[root(b[i])];
            std::optional<Type>& type = classes_[kept].type;
            if (type && other.type && type != other.type) {
                throw logic::TypeError("two sorts meet");
            }
            type = type ? type : other.type;
            other.parent = kept;
        }
    }

    static Places numbers(Type type) { return Places(count_places(type), 0); }

    Places unknown(Type type) {
        Places places(count_places(type));
        std::ranges::generate(places, [this] { return new_class(); });
        return places;
    }

    void add_known_places(Type written, Type sorted, Places& places) {
        if (written.is(TypeKind::Int)) {
            places.push_back(new_class(sorted));
        }
        for (std::size_t i = 0; i < written.parts().size(); ++i) {
            add_known_places(written.parts()[i], sorted.parts()[i], places);
        }
    }

    Places of_name(Term name) {
        const auto [entry, is_new] = of_names_.try_emplace(name);
        if (const auto found = known_.find(name); is_new && found != known_.end()) {
            add_known_places(name.type(), found->second.type(), entry->second);
        } else if (is_new) {
            entry->second = unknown(name.type());
        }
        return entry->second;
    }

    /// For a type that `build` cannot work out from a term's parts.
    Places chosen(Type type) { return choices_.emplace_back(unknown(type)); }

    Places infer(Term term) {
        if (term.is_name()) {
            return of_name(term);
        }
        if (term.is(Op::Bound)) {
            return bound_.at(bound_.size() - 1 - term.index());
        }
        if (is(term, SetOp::Named)) {
            return infer(term[0]);
        }
        const std::size_t outer = bound_.size();
        for (std::size_t i = 0; term.is_binder() && i < term.bindings().size(); ++i) {
            bound_.push_back(chosen(term.bindings()[i].type));
        }
        std::vector<Places> parts;
        for (const Term child : term.children()) {
            parts.push_back(infer(child));
        }
        bound_.resize(outer);
        return term.is(Op::SetOperator) ? of_set_operator(term, parts) : of_operator(term, parts);
    }

    Places of_operator(Term term, const std::vector<Places>& parts) {
        switch (term.op()) {
        case Op::Eq:
        case Op::Ne: unify(parts[0], parts[1]); return {};
        case Op::Ite: unify(parts[1], parts[2]); return parts[1];
        case Op::Pair: return in_a_row(parts);
        case Op::First:
        case Op::Second: {
            const PlaceSpan half = part_of(parts[0], term[0].type(), term.is(Op::First) ? 0 : 1);
            return {half.begin(), half.end()};
        }
        case Op::SetOf: return parts[1];
        case Op::Symbol: return chosen(term.type());
        default:
            for (const Places& part : parts) {
                unify(part, Places(part.size(), 0));
            }
            return numbers(term.type());
        }
    }

    static Places in_a_row(const std::vector<Places>& parts) {
        Places row;
        for (const Places& part : parts) {
            row.insert(row.end(), part.begin(), part.end());
        }
        return row;
    }

    Places of_set_operator(Term term, const std::vector<Places>& parts) {
        const SetOp op = *b::operator_of(term);
        switch (op) {
        case SetOp::Empty:
        case SetOp::Universe: return chosen(term.type());
        case SetOp::String: return {};
        case SetOp::Record:
        case SetOp::Struct: return in_a_row(parts);
        case SetOp::Field:
        case SetOp::WithField: {
            const Type record = term[0].type();
            const PlaceSpan field =
                part_of(parts[0], record, b::field_position(record, term.name()));
            if (op == SetOp::Field) {
                return {field.begin(), field.end()};
            }
            unify(field, parts[1]);
            return parts[0];
        }
        case SetOp::Distinct:
        case SetOp::Enumeration:
        case SetOp::Sequence:
            for (const Places& part : parts) {
                unify(parts[0], part);
            }
            return op == SetOp::Distinct   ? Places()
                   : op == SetOp::Sequence ? in_a_row({{0}, parts[0]})
                                           : parts[0];
        default: break;
        }
        std::string_view signature = b::describe(op).signature;
        Letters letters;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            unify(read(signature, term[i].type(), letters), parts[i]);
        }
        return read(signature, term.type(), letters);
    }

    /// Takes one type off the front of an operator's signature.
    Places read(std::string_view& signature, Type type, Letters& letters) {
        signature.remove_prefix(signature.find_first_not_of(" >"));
        const char symbol = signature.front();
        signature.remove_prefix(1);
        if (symbol == 'P' || symbol == '*') {
            std::vector<Places> parts;
            for (const Type part : type.parts()) {
                parts.push_back(read(signature, part, letters));
            }
            return in_a_row(parts);
        }
        if (symbol == 'Z' || symbol == 'n' || symbol == 'B') {
            return numbers(type);
        }
        const auto [letter, is_new] = letters.try_emplace(symbol);
        return is_new ? letter->second = unknown(type) : letter->second;
    }

    Type sorted(Type type, PlaceSpan places) {
        if (type.is(TypeKind::Int)) {
            return classes_[root(places.front())].type.value_or(type);
        }
        if (places.empty()) {
            return type;
        }
        std::vector<Type> parts;
        for (const Type part : type.parts()) {
            parts.push_back(sorted(part, part_of(places, type, parts.size())));
        }
        return type.is(TypeKind::Set)    ? Type::set(parts[0])
               : type.is(TypeKind::Pair) ? Type::pair(parts[0], parts[1])
                                         : Type::record(type.labels(), parts);
    }

    Type next_choice(Type written) {
        const Type type = sorted(written, choices_.front());
        choices_.pop_front();
        return type;
    }

    Term build_name(Term name) {
        if (const auto found = known_.find(name); found != known_.end()) {
            return found->second;
        }
        const auto [entry, is_new] = new_names_.try_emplace(name, name);
        const Type type = is_new ? sorted(name.type(), of_names_.at(name)) : name.type();
        if (type != name.type()) {
            entry->second = name.index() != 0 || name.is(Op::Initial)
                                ? logic::fresh_variable(name.name(), type)
                            : name.is(Op::Constant) ? logic::constant(name.name(), type)
                                                    : logic::variable(name.name(), type);
        }
        return entry->second;
    }

    /// Meets the terms in the same order as `infer`.
    Term build(Term term) {
        if (term.is_name()) {
            return build_name(term);
        }
        if (term.is(Op::Bound)) {
            return logic::bound(term.index(), types_.at(types_.size() - 1 - term.index()));
        }
        if (is(term, SetOp::Named)) {
            return build(term[0]);
        }
        std::vector<logic::Binding> bindings;
        for (std::size_t i = 0; term.is_binder() && i < term.bindings().size(); ++i) {
            types_.push_back(next_choice(term.bindings()[i].type));
            bindings.push_back({term.bindings()[i].name, types_.back()});
        }
        Terms parts;
        for (const Term child : term.children()) {
            parts.push_back(build(child));
        }
        types_.resize(types_.size() - bindings.size());
        if (term.is_binder()) {
            return logic::binder(term.op(), bindings, parts[0], parts[1]);
        }
        if (term.is(Op::Symbol)) {
            return logic::symbol(term.name(), parts, next_choice(term.type()));
        }
        return term.is(Op::SetOperator) ? build_set_operator(term, parts)
                                        : logic::rebuild(term, parts);
    }

    Term build_set_operator(Term term, const Terms& parts) {
        const SetOp op = *b::operator_of(term);
        switch (op) {
        case SetOp::Empty: return b::empty_set(next_choice(term.type()).element());
        case SetOp::Universe: return b::universe(next_choice(term.type()).element());
        case SetOp::String: return term;
        case SetOp::Record: return b::record(term.type().labels(), parts);
        case SetOp::Struct: return b::record_set(term.type().element().labels(), parts);
        case SetOp::Field: return b::field(parts[0], term.name());
        case SetOp::WithField: return b::with_field(parts[0], term.name(), parts[1]);
        default: return make(op, parts);
        }
    }

    const logic::Substitution& known_;
    logic::Substitution new_names_;
    std::vector<Class> classes_{{0, Type::integer()}}; // the first is that of numbers
    std::unordered_map<Term, Places> of_names_;
    std::deque<Places> choices_;
    std::vector<Places> bound_;
    std::vector<Type> types_; // of the bound variables, while building
};

} // namespace

std::optional<Terms> Sorts::introduce(const Terms& hypotheses) {
    Terms carriers;
    for (const Term hypothesis : hypotheses) {
        if (const std::optional<Term> carrier = carrier_declared_by(hypothesis)) {
            carriers.push_back(*carrier);
        }
    }
    if (carriers.empty()) {
        return std::nullopt;
    }
    const logic::Substitution none;
    Inference inference(none);
    std::optional<Terms> sorted = inference.retyped(hypotheses, carriers);
    names_ = inference.new_names();
    return sorted;
}

std::optional<Terms> Sorts::apply(const Terms& formulas) const {
    return Inference(names_).retyped(formulas, {});
}

} // namespace uriel::obligations::sets
