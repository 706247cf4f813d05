#include "logic/text/data_spelling.hpp"

#include "logic/terms/function.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

Spellings called(std::string_view name) {
    return {name, name, Level::Atom};
}

std::optional<Value> character_in(Term term) {
    if (!is(term, DataOp::Character) || !term[0].is(Op::Numeral)) {
        return std::nullopt;
    }
    const Value code = Value::of_number(term[0].number());
    return row_of(DataOp::Character).calculate(term, std::span(&code, 1));
}

bool mentions(Type type, Type part) {
    return type == part ||
           std::ranges::any_of(type.parts(), [&](Type each) { return mentions(each, part); });
}

bool is_open(Term term);

/// Whether an operand that has a type of its own gives the parameter.
bool is_given(Type parameter, Term term) {
    for (std::size_t i = 0; i < term.children().size(); ++i) {
        const Datatype* shape = term.is(Op::Apply) ? nullptr : &term.type().datatype();
        const Type declared =
            shape == nullptr
                ? term.function().origin().parameters[i].name.type()
                : shape->constructors[shape->constructor_named(term.name()).value()].fields[i].type;
        if ((mentions(declared, parameter) || declared == Datatype::self()) && !is_open(term[i])) {
            return true;
        }
    }
    return false;
}

/// Whether its text leaves its type unknown. The operands of any other term are given their types.
bool is_open(Term term) {
    if (term.is(Op::Apply)) {
        const Function& generic = term.function().origin();
        return std::ranges::any_of(generic.type_parameters, [&](Type parameter) {
            return std::ranges::none_of(generic.parameters, [&](const Declaration& each) {
                return mentions(each.name.type(), parameter);
            });
        });
    }
    if (is(term, DataOp::Construct)) {
        const Datatype& shape = term.type().datatype();
        for (std::size_t k = 0; !shape.name.empty() && k < shape.written_parameters; ++k) {
            if (!is_given(Datatype::parameter(k), term)) {
                return true;
            }
        }
        return false;
    }
    const bool is_literal = term.is(Op::BagLiteral) || is(term, DataOp::Sequence) ||
                            is(term, DataOp::Set) || is(term, DataOp::Map);
    return is_literal && term.children().empty() && !as_text(term);
}

} // namespace

Spellings spellings_of(DataOp op) {
    switch (op) {
    case DataOp::Concatenation: return {"++", "⧺", Level::Sum};
    case DataOp::Union: return {"union", "∪", Level::Sum};
    case DataOp::Intersection: return {"inter", "∩", Level::Product};
    case DataOp::BagSum: return {"+", "+", Level::Sum};
    case DataOp::Difference:
    case DataOp::BagDifference:
    case DataOp::Without: return row_of(Op::Sub).spellings;
    case DataOp::Subset: return {"subset", "⊆", Level::Relation};
    case DataOp::In: return {"in", "∈", Level::Relation};
    case DataOp::Is: return {"is", "is", Level::Relation};
    case DataOp::Size: return {"#", "#", Level::Sign};
    case DataOp::Reverse: return called("rev");
    case DataOp::Head: return called("hd");
    case DataOp::Tail: return called("tl");
    case DataOp::SumOf: return called("sum");
    case DataOp::Least: return called("min");
    case DataOp::Greatest: return called("max");
    case DataOp::ToSet: return called("set");
    case DataOp::ToBag: return called("bag");
    case DataOp::Keys: return called("dom");
    case DataOp::Values: return called("ran");
    case DataOp::Height: return called("height");
    case DataOp::Code: return called("ord");
    case DataOp::Character: return called("char");
    case DataOp::Sequence:
    case DataOp::Slice:
    case DataOp::Set:
    case DataOp::Multiplicity:
    case DataOp::Map:
    case DataOp::Lookup:
    case DataOp::Update:
    case DataOp::Construct:
    case DataOp::Field:
    case DataOp::WithField: break;
    }
    return called("");
}

std::optional<std::string> as_text(Term term) {
    if (const std::optional<Value> one = character_in(term)) {
        return one->to_string();
    }
    if (!is(term, DataOp::Sequence) || term.type().element() != Type::character()) {
        return std::nullopt;
    }
    std::vector<Value> characters;
    for (const Term member : term.children()) {
        const std::optional<Value> next = character_in(member);
        if (!next) {
            return std::nullopt;
        }
        characters.push_back(*next);
    }
    return characters.empty() ? "\"\"" : Value::array(std::move(characters)).to_string();
}

bool needs_its_type(Term operand, Term parent) {
    if (!is_open(operand)) {
        return false;
    }
    const std::span<const Term> all = parent.children();
    if (parent.is(Op::Apply)) {
        const Function& generic = parent.function().origin();
        for (std::size_t i = 0; i < all.size(); ++i) {
            const auto is_missing = [&](Type parameter) {
                return mentions(generic.parameters[i].name.type(), parameter) &&
                       !is_given(parameter, parent);
            };
            if (all[i] == operand && std::ranges::any_of(generic.type_parameters, is_missing)) {
                return true;
            }
        }
        return false;
    }
    if (is(parent, DataOp::Construct)) {
        return parent.type().datatype().name.empty();
    }
    if (parent.is_binder() || parent.is(Op::Pair) || is(parent, DataOp::Map)) {
        return true;
    }
    if (is(parent, DataOp::In)) {
        return is_open(all[0]) && is_open(all[1]);
    }
    const bool alike = std::ranges::any_of(
        all, [&](Term other) { return other.type() == operand.type() && !is_open(other); });
    const bool is_part = all[0] != operand && !is_open(all[0]) && !parent.is(Op::Ite);
    return !alike && !is_part;
}

} // namespace uriel::logic
