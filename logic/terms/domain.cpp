#include "logic/terms/domain.hpp"

#include "logic/data/generics.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>

namespace uriel::logic {
namespace {

/// That each member of a set or a bag lies in the domain.
Term members_lie_in(Term collection, const std::function<Term(Term)>& holds) {
    const Type element = collection.type().element();
    const Term each = holds(bound(0, element));
    return each.is(Op::True)
               ? each
               : binder(Op::Forall, {{"x", element}},
                        make(DataOp::In, {bound(0, element), lift(collection, 1)}), each);
}

Term fields_lie_in(const Domain& domain, Term value) {
    const Datatype& shape = domain.type().datatype();
    Term all = boolean(true);
    for (std::size_t which = 0; which < shape.constructors.size(); ++which) {
        const Datatype::Constructor& constructor = shape.constructors[which];
        const std::vector<Domain> fields = domain.fields(which);
        Term each = boolean(true);
        for (std::size_t field = 0; field < fields.size(); ++field) {
            each =
                both(each, fields[field].contains(select(value, constructor.fields[field].name)));
        }
        all = both(all, each.is(Op::True) || shape.constructors.size() == 1
                            ? each
                            : implies(is_made_by(value, constructor.name), each));
    }
    return all;
}

/// Membership of a recursive datatype is a recursive predicate. It ends, since it calls itself only
/// on parts of the value. The variables that the domain mentions are further parameters.
Term recursively_in(const Domain& domain, Term value) {
    static std::recursive_mutex lock;
    static auto& made = *new std::deque<std::pair<Domain, const Function*>>;
    const std::scoped_lock guard(lock);
    const auto known = std::ranges::find(made, domain, &std::pair<Domain, const Function*>::first);
    const Function* predicate = known != made.end() ? known->second : nullptr;
    if (predicate == nullptr) {
        const Term member = variable("@member", domain.type());
        std::vector<Declaration> parameters{{member, Domain(domain.type())}};
        Terms mentioned;
        static_cast<void>(
            domain.with_terms([&](Term term) { return mentioned.emplace_back(term); }));
        for (const Term name : free_names(mentioned)) {
            if (!name.is(Op::Constant)) {
                parameters.push_back({name, Domain(name.type())});
            }
        }
        Function& function = Function::declare("is_" + domain.type().datatype().name,
                                               std::move(parameters), Domain(Type::boolean()));
        function.is_intrinsic = true;
        add_declared_types(domain.type(),
                           function.type_parameters); // it follows the generic items that use it

        function.measure = member;
        made.emplace_back(domain, predicate = &function);
        function.body = fields_lie_in(domain, member);
    }
    Terms arguments = predicate->parameter_names();
    arguments[0] = value;
    return logic::apply(*predicate, arguments);
}

} // namespace

Domain::Domain(Type type) : type_(type) {
    if (!type.is(TypeKind::Set) && !type.is(TypeKind::Record)) {
        for (const Type part : type.parts()) {
            element_.emplace_back(part);
        }
    }
    if (type.is(TypeKind::Data)) {
        element_.resize(type.datatype().written_parameters);
    }
}

Domain::Domain(Type type, std::vector<Domain> parts) : type_(type), element_(std::move(parts)) {}

Domain Domain::natural() {
    Domain domain(Type::integer());
    domain.natural_ = true;
    return domain;
}

Domain Domain::array(Domain element, std::optional<Term> length) {
    const Type type = Type::array(element.type());
    Domain domain(type, {std::move(element)});
    domain.length_ = length;
    return domain;
}

Domain Domain::sequence(Domain element) {
    Domain domain = array(std::move(element), std::nullopt);
    domain.is_sequence_ = true;
    return domain;
}

Domain Domain::finite_set(Domain element) {
    const Type type = Type::finite_set(element.type());
    return {type, {std::move(element)}};
}

Domain Domain::bag(Domain element) {
    const Type type = Type::bag(element.type());
    return {type, {std::move(element)}};
}

Domain Domain::map(Domain key, Domain value) {
    const Type type = Type::map(key.type(), value.type());
    return {type, {std::move(key), std::move(value)}};
}

Domain Domain::tuple(std::vector<Domain> parts) {
    std::vector<Type> types;
    std::ranges::transform(parts, std::back_inserter(types), &Domain::type);
    return {types.size() == 2 ? Type::pair(types[0], types[1])
                              : Type::data(Datatype::of_tuples(types.size()), types),
            std::move(parts)};
}

Domain Domain::data(std::shared_ptr<const DataDeclaration> declaration,
                    std::vector<Domain> arguments) {
    std::vector<Type> types;
    std::ranges::transform(arguments, std::back_inserter(types), &Domain::type);
    types.insert(types.end(), declaration->captured.begin(), declaration->captured.end());
    Domain domain(Type::data(*declaration->shape, std::move(types)), std::move(arguments));
    domain.declaration_ = std::move(declaration);
    return domain;
}

Domain Domain::subset(Domain base, std::string name, Term predicate) {
    base.predicate_ = both(base.predicate_.value_or(boolean(true)), predicate);
    base.name_ = std::move(name);
    return base;
}

std::optional<Domain> Domain::built_in(std::string_view name) {
    if (name == "Char" || name == "String") {
        const Domain character(Type::character());
        return name == "Char" ? character : sequence(character).named("String");
    }
    for (const std::int64_t bits : {8, 16, 32, 64}) {
        const bool is_signed = name == "Int" + std::to_string(bits);
        if (is_signed || name == "UInt" + std::to_string(bits)) {
            const Number end = Number(2).pow(is_signed ? bits - 1 : bits);
            const Term member = bound(0, Type::integer());
            return subset(Domain(Type::integer()), std::string(name),
                          both(at_most(numeral(is_signed ? -end : 0), member),
                               at_most(member, numeral(end - 1))));
        }
    }
    return std::nullopt;
}

Domain Domain::named(std::string name) const {
    Domain domain = *this;
    domain.name_ = std::move(name);
    return domain;
}

Domain Domain::substituted(std::span<const Type> from, std::span<const Domain> to) const {
    TypeSubstitution types;
    for (std::size_t position = 0; position < from.size(); ++position) {
        types.emplace(from[position], to[position].type());
    }
    const auto follow = [&](const std::optional<Term>& term) {
        return term ? std::optional(substitute_types(*term, types)) : term;
    };
    if (const auto found = std::ranges::find(from, type_); found != from.end()) {
        const Domain& given = to[static_cast<std::size_t>(found - from.begin())];
        return predicate_ ? subset(given, name_, *follow(predicate_)) : given;
    }
    Domain domain = *this;
    domain.type_ = substitute(type_, types);
    domain.name_ = domain.type_ == type_ || predicate_ ? name_ : "";
    domain.length_ = follow(length_);
    domain.predicate_ = follow(predicate_);
    for (Domain& part : domain.element_) {
        part = part.substituted(from, to);
    }
    return domain;
}

Domain Domain::with_terms(const std::function<Term(Term)>& change) const {
    Domain domain = *this;
    for (std::optional<Term>* term : {&domain.length_, &domain.predicate_}) {
        if (*term) {
            *term = change(**term);
        }
    }
    for (Domain& part : domain.element_) {
        part = part.with_terms(change);
    }
    return domain;
}

Domain Domain::bare() const {
    Domain domain(type_, element_);
    domain.declaration_ = declaration_;
    return domain;
}

std::vector<Domain> Domain::fields(std::size_t constructor) const {
    if (!type_.is(TypeKind::Data) || type_.datatype().name.empty()) {
        return element_;
    }
    std::vector<Domain> domains;
    if (!declaration_) {
        for (const Type field : field_types(type_, constructor)) {
            domains.emplace_back(field);
        }
        return domains;
    }
    std::vector<Type> from = declaration_->parameters;
    std::vector<Domain> to = element_;
    from.push_back(Datatype::self());
    to.push_back(bare());
    for (const DataDeclaration::Field& field : declaration_->constructors.at(constructor).fields) {
        domains.push_back(field.domain.substituted(from, to));
    }
    return domains;
}

bool Domain::is_constrained() const {
    const auto has_constrained_field = [](const DataDeclaration::Constructor& constructor) {
        return std::ranges::any_of(constructor.fields, &Domain::is_constrained,
                                   &DataDeclaration::Field::domain);
    };
    return natural_ || length_ || predicate_ ||
           std::ranges::any_of(element_, &Domain::is_constrained) ||
           (declaration_ && std::ranges::any_of(declaration_->constructors, has_constrained_field));
}

Term Domain::contains(Term value) const {
    if (!is_constrained()) {
        return boolean(true);
    }
    const Term inside = natural_ ? at_most(numeral(0), value) : contains_parts(value);
    return predicate_ ? both(inside, instantiate(*predicate_, std::span(&value, 1))) : inside;
}

Term Domain::contains_parts(Term value) const {
    switch (type_.kind()) {
    case TypeKind::Array: {
        Term sized = boolean(true);
        if (length_) {
            // A negative length gives the empty array: an empty type would make anything provable.
            const bool plain = length_->is(Op::Numeral) && length_->number().sign() >= 0;
            sized = equal(logic::length(value),
                          plain ? *length_ : make(Op::Max, {*length_, numeral(0)}));
        }
        const Term index = bound(0, Type::integer());
        const Term array = lift(value, 1);
        const Term each = element().contains(element_at(array, index));
        return each.is(Op::True)
                   ? sized
                   : both(sized, binder(Op::Forall, {{"i", Type::integer()}},
                                        within(numeral(0), index, logic::length(array)), each));
    }
    case TypeKind::Bag:
    case TypeKind::FiniteSet:
        return members_lie_in(value, [&](Term member) { return element().contains(member); });
    case TypeKind::Map:
        return members_lie_in(make(DataOp::Keys, {value}), [&](Term key) {
            return both(element_[0].contains(key),
                        element_[1].contains(make(DataOp::Lookup, {lift(value, 1), key})));
        });
    case TypeKind::Pair:
        return both(element_[0].contains(select(value, "1")),
                    element_[1].contains(select(value, "2")));
    case TypeKind::Data:
        if (type_.datatype().is_recursive) {
            return declaration_ && bare().is_constrained() ? recursively_in(bare(), value)
                                                           : boolean(true);
        }
        return fields_lie_in(*this, value);
    default: return boolean(true);
    }
}

bool Domain::operator==(const Domain& other) const {
    return type_ == other.type_ && natural_ == other.natural_ && length_ == other.length_ &&
           element_ == other.element_ && predicate_ == other.predicate_ &&
           (declaration_ == other.declaration_ || (!is_constrained() && !other.is_constrained()));
}

} // namespace uriel::logic
