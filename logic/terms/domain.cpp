#include "logic/terms/domain.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

namespace uriel::logic {

Domain::Domain(Type type) : type_(type) {
    if (type.is(TypeKind::Array)) {
        element_.emplace_back(type.element());
    }
}

Domain Domain::natural() {
    Domain domain(Type::integer());
    domain.natural_ = true;
    return domain;
}

Domain Domain::array(Domain element, std::optional<Term> length) {
    Domain domain(Type::array(element.type()));
    domain.length_ = length;
    domain.element_[0] = std::move(element);
    return domain;
}

Term Domain::contains(Term value) const {
    if (natural_) {
        return at_most(numeral(0), value);
    }
    if (element_.empty()) {
        return boolean(true);
    }
    Term sized = boolean(true);
    if (length_) {
        // A negative length gives the empty array: an empty type would make anything provable.
        const bool plain = length_->is(Op::Numeral) && length_->number().sign() >= 0;
        sized =
            equal(logic::length(value), plain ? *length_ : make(Op::Max, {*length_, numeral(0)}));
    }
    const Term index = bound(0, Type::integer());
    const Term array = lift(value, 1);
    const Term each = element().contains(element_at(array, index));
    if (each.is(Op::True)) {
        return sized;
    }
    return both(sized, binder(Op::Forall, {{"i", Type::integer()}},
                              within(numeral(0), index, logic::length(array)), each));
}

bool Domain::operator==(const Domain& other) const {
    return type_ == other.type_ && natural_ == other.natural_ && length_ == other.length_ &&
           element_ == other.element_;
}

} // namespace uriel::logic
